//! Telescopes and `let`.

use bumpalo::collections::Vec as BumpVec;
use smallvec::SmallVec;

use super::ast::*;
use super::env::{Form, Saved};
use super::item::{Item, ItemKind, Marks, Role};
use super::lhs::{Head, Step, Steps};
use super::module::Place;
use super::notation::Notation;
use super::operators::Tree;
use super::resolver::Resolver;
use crate::diagnostic::{Fallible, Problem, Span};
use crate::syntax::concrete as c;
use crate::syntax::words::Word;
use crate::term::modality::Quantity;

fn bad_let(span: Span, message: &str) -> Box<Problem> {
    Problem::error("bad-let", span, message)
}

impl<'a> Resolver<'a, '_> {
    /// Resolves a telescope and leaves its variables in scope.
    pub(super) fn bindings(&mut self, bindings: &[c::Binding<'a>]) -> Fallible<&'a [Binding<'a>]> {
        let mut resolved = BumpVec::with_capacity_in(bindings.len(), self.arena);
        for binding in bindings {
            resolved.push(match *binding {
                c::Binding::Typed(binders, ty) => {
                    let ty = self.boxed(ty);
                    Binding::Vars(self.binders(binders)?, Some(ty))
                }
                c::Binding::Untyped(binder) => Binding::Vars(self.binders(std::slice::from_ref(binder))?, None),
                c::Binding::Let(_, decls) => Binding::Let(self.lets(decls)?),
            });
        }
        Ok(resolved.into_bump_slice())
    }

    pub(super) fn binders(&mut self, binders: &[c::Binder<'a>]) -> Fallible<&'a [Binder<'a>]> {
        let mut resolved = BumpVec::with_capacity_in(binders.len(), self.arena);
        for binder in binders {
            let mut bound = self.binder(binder);
            self.bind_plain(binder.name.word, bound.var);
            if let Some(pattern) = binder.pattern {
                bound.pattern = Some(self.irrefutable(pattern)?);
            }
            resolved.push(bound);
        }
        Ok(resolved.into_bump_slice())
    }

    /// A fresh variable for the binder, not yet in scope.
    #[inline]
    pub(super) fn binder(&mut self, binder: &c::Binder<'a>) -> Binder<'a> {
        let c::Binder { name, label, hiding, attributes, .. } = *binder;
        let (label, var) = (label.map(|label| label.symbol), self.fresh_var());
        self.note_variable(name, var);
        Binder { span: name.span, var, name: name.word.symbol, label, hiding, attributes, pattern: None }
    }

    /// Binds a variable that no fixity declaration can be about.
    #[inline]
    pub(super) fn bind_plain(&mut self, word: &Word<'a>, var: VarId) {
        let form =
            if word.parts.is_empty() { None } else { Notation::of_name(word).map(|it| self.env.form(&it, None)) };
        self.env.bind_var(word, var, form);
    }

    /// The notation that the current block gives to a variable that it declares.
    pub(super) fn declared_form(&self, word: &Word<'a>) -> Option<&'a Form<'a>> {
        self.fixities.notation(word).map(|notation| self.env.form(&notation, self.fixities.fixity(word)))
    }

    /// A telescope that generalises, the bindings of its binders, and those of the `variable`s that it or a record's
    /// `sort` mentions.
    pub(super) fn parameters(
        &mut self,
        quantity: Quantity,
        bindings: &'a [c::Binding<'a>],
        sort: Option<&'a c::Expr<'a>>,
    ) -> (Parameters<'a>, [Saved<'a>; 2]) {
        let start = self.env.mark();
        let (bindings, mentioned) = self.generalizing(|this| {
            let bindings = this.bindings(bindings);
            // The sort is read again, and its problems are reported then.
            let problems = this.problems.len();
            sort.into_iter().for_each(|sort| _ = this.expr(sort));
            this.problems.truncate(problems);
            bindings
        });
        let bindings = self.reported(bindings).unwrap_or_else(|| {
            self.env.is_incomplete = true;
            &[]
        });
        let (written, mark) = (self.env.save(start), self.env.mark());
        let mut variables = Vec::new();
        for (name, word) in mentioned {
            let var = self.fresh_var();
            variables.push((Mentioned { name, spelling: word.symbol }, var));
            // A later binder of the telescope may have taken the name.
            if !self.env.is_var(word) {
                let form = self.env.form_of(word);
                self.env.bind_var(word, var, form);
            }
        }
        (Parameters { quantity, variables: self.slice(&variables), bindings }, [written, self.env.save(mark)])
    }

    /// Resolves the declarations of a `let` and leaves them in scope.
    pub(super) fn lets(&mut self, decls: &'a [c::Decl<'a>]) -> Fallible<&'a [Let<'a>]> {
        self.lint().lets(decls);
        self.with_block(decls, |this, items| {
            let mut lets = Vec::new();
            items.iter().try_for_each(|item| this.let_item(item, &mut lets))?;
            Ok(this.slice(&lets))
        })
    }

    pub(super) fn let_item(&mut self, item: &Item<'a>, lets: &mut Vec<Let<'a>>) -> Fallible<()> {
        let is_abstract = item.marks.is_abstract
            || matches!(item.kind, ItemKind::Mutual(parts) if parts.iter().any(|part| part.marks.is_abstract));
        match item.kind {
            ItemKind::Mutual([]) => {}
            ItemKind::Mutual([Item { marks: Marks { is_macro: true, .. }, .. }, ..]) => {
                return Err(bad_let(item.span, "a `let` cannot define a macro"));
            }
            ItemKind::Mutual(_) | ItemKind::Orphan(_) | ItemKind::Signature { .. } if is_abstract => {
                return Err(bad_let(item.span, "`abstract` is not allowed in a `let`"));
            }
            ItemKind::Mutual(
                &[
                    Item { kind: ItemKind::Signature { binder, ty, .. }, marks, .. },
                    Item { kind: ItemKind::Clauses(_, [c::Decl { kind: c::DeclKind::Clause(clause), .. }]), .. },
                ],
            ) => lets.push(self.let_value(binder, ty, marks, clause)?),
            ItemKind::Signature { binder: declared, ty: Some(ty), .. } if item.marks.role == Role::Postulate => {
                let hiding = if item.marks.is_instance { Hiding::Instance } else { Hiding::Visible };
                let (ty, binder) = (self.generalized_type(ty), Binder { hiding, ..self.binder(declared) });
                self.env.bind_var(declared.name.word, binder.var, self.declared_form(declared.name.word));
                lets.push(Let::Postulate { binder, ty });
            }
            ItemKind::Orphan(clause) => lets.push(self.let_pattern(&clause.lhs, simple_body(clause)?, Some(clause))?),
            ItemKind::Use(used) if used.form != c::UseForm::Import || self.request.options.tog => {
                let mark = self.env.mark();
                lets.extend(self.use_module(item.span, used, Place::Let, item.marks)?.map(Let::Apply));
                self.env.note_let_opened(mark);
                lets.extend(self.changed_instances().map(Let::Instances));
            }
            _ => {
                let problem = bad_let(item.span, "this cannot be declared by `let`, or before a record's last field");
                return Err(problem.note("only `open`, module applications and definitions of one clause can"));
            }
        }
        Ok(())
    }

    /// `pattern = value`. If it is a clause whose left-hand side is no pattern, it defines a function.
    pub(super) fn let_pattern(
        &mut self,
        lhs: &'a c::Expr<'a>,
        value: &'a c::Expr<'a>,
        clause: Option<&'a c::Clause<'a>>,
    ) -> Fallible<Let<'a>> {
        let head = lhs.without_parens().items()[0];
        if let (Some(clause), c::ExprKind::Name(word)) = (clause, head.kind)
            && !self.is_pattern(lhs)
        {
            let binder = c::Binder::plain(c::Name { span: head.span, word });
            return self.let_value(&binder, None, Marks::default(), clause);
        }
        let value = self.boxed(value);
        Ok(Let::Pattern { pattern: self.irrefutable(lhs)?, value })
    }

    fn let_value(
        &mut self,
        declared: &c::Binder<'a>,
        ty: Option<&'a c::Expr<'a>>,
        marks: Marks,
        clause: &'a c::Clause<'a>,
    ) -> Fallible<Let<'a>> {
        let body = simple_body(clause)?;
        let ty = ty.map(|ty| self.generalized_type(ty));
        let hiding = if marks.is_instance { Hiding::Instance } else { Hiding::Visible };
        let (binder, word) = (Binder { hiding, ..self.binder(declared) }, declared.name.word);
        let form = self.declared_form(word);
        // The name is in scope for its own notation on the left, but not on the right.
        let mut steps = Steps::new();
        self.scoped(|this| {
            this.env.bind_var(word, binder.var, form);
            this.spine(Head::Named(word), &clause.lhs, &mut steps)
        })?;
        let bindings = steps.iter().map(|step| self.let_parameter(step)).collect::<Option<SmallVec<[_; 4]>>>();
        let bindings = bindings.ok_or_else(|| {
            bad_let(clause.span, "the arguments of a `let` function must be variables or record patterns")
        })?;
        let value = self.scoped(|this| {
            let (bindings, body) = (this.bindings(&bindings)?, this.boxed(body));
            let lambda = || this.alloc(Expr { span: clause.span, kind: ExprKind::Lambda(bindings, body) });
            Fallible::Ok(if bindings.is_empty() { body } else { lambda() })
        })?;
        self.env.bind_var(word, binder.var, form);
        Ok(Let::Value { binder, ty, value })
    }

    /// An argument of a `let` function, as the binder of a λ.
    fn let_parameter(&mut self, step: &Step<'a>) -> Option<c::Binding<'a>> {
        let &Step::Argument(Argument { mut hiding, name, value: Tree::Leaf(mut expr) }) = step else { return None };
        let mut label = name.and_then(|name| self.env.word(name));
        if let c::ExprKind::Braced(inner_hiding, inner_label, inner) = expr.kind {
            let pun = match inner.kind {
                c::ExprKind::Name(word) if self.request.options.hidden_argument_puns => Some(word),
                _ => None,
            };
            (hiding, label, expr) = (inner_hiding, inner_label.or(pun), inner);
        }
        let span = expr.span;
        let (word, pattern) = match expr.without_parens().kind {
            c::ExprKind::Name(word) if !self.heads_pattern(&c::Name { span, word }.path()) => (word, None),
            c::ExprKind::Underscore => (self.env.words[0], None),
            c::ExprKind::As(word, pattern) => (word, Some(pattern)),
            _ => (self.env.words[0], Some(expr)),
        };
        Some(c::Binding::Untyped(self.alloc(c::Binder {
            hiding,
            label,
            pattern,
            ..c::Binder::plain(c::Name { span, word })
        })))
    }
}

fn simple_body<'a>(clause: &c::Clause<'a>) -> Fallible<&'a c::Expr<'a>> {
    match clause {
        c::Clause { local: Some(c::Where { decls: [first, ..], .. }), .. } => {
            Err(bad_let(first.span, "a `let` definition cannot have a `where` block"))
        }
        c::Clause { local: Some(c::Where { name: Some(name), .. }), .. } => {
            Err(bad_let(name.span, "a `let` definition cannot have a `where` block"))
        }
        c::Clause { steps: [], with: [], rhs: Some(body), .. } => Ok(body),
        _ => Err(bad_let(clause.span, "a `let` definition needs a right-hand side, without `with` or `rewrite`")),
    }
}
