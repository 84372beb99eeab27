//! `quote` and its kin, and the names that `unquoteDecl` and `unquoteDef` introduce.

use std::sync::Arc;

use super::ast::*;
use super::env::Target;
use super::item::{Id, Marks};
use super::module::Place;
use super::namespace::{self, Kind, ModuleEntry, Namespace};
use super::operators::Tree;
use super::resolver::Resolver;
use crate::diagnostic::{Fallible, Problem, Span};
use crate::syntax::concrete::{self as c, Keyword, UnquoteForm};
use crate::term::Family;
use crate::term::reflected::QuotedName;

/// The families of sorts, in the order of the numbers in their quoted names.
const FAMILIES: [Family; 3] = [Family::Set, Family::Prop, Family::Strict];

impl<'a> Expr<'a> {
    /// The name that `quote` makes of it, or why there is none.
    pub(crate) fn as_name(&self) -> Result<Name<'a>, &'static str> {
        let place = |family| FAMILIES.iter().position(|&other| other == family).unwrap_or(0) as u32;
        let index = match self.kind {
            ExprKind::Def(name) | ExprKind::Generalized(name) | ExprKind::Con(&[name]) | ExprKind::Proj(&[name]) => {
                return Ok(name);
            }
            ExprKind::Universe(family, 0) => place(family),
            ExprKind::Omega(family, 0) => 3 + place(family),
            ExprKind::LevelUniv => 6,
            ExprKind::Con(_) | ExprKind::Proj(_) => return Err("this name is ambiguous, so it cannot be quoted"),
            ExprKind::Var(_) => return Err("a variable has no name to quote; `quoteTerm` quotes it as a term"),
            _ => return Err("only a defined name can be quoted"),
        };
        Ok(Name { def: QName { file: QuotedName::SORTS, index }, via: &[] })
    }

    /// Whether it is a variable, a defined name or a field, perhaps applied.
    pub(crate) fn has_named_head(&self) -> bool {
        let head = if let ExprKind::App(head, _) = self.kind { head } else { self };
        matches!(head.kind, ExprKind::Var(_) | ExprKind::Def(_) | ExprKind::Proj(_))
    }
}

impl ExprKind<'_> {
    /// The sort whose quoted name has this number.
    pub(crate) fn sort_numbered(index: u32) -> Self {
        match index {
            0..3 => ExprKind::Universe(FAMILIES[index as usize], 0),
            3..6 => ExprKind::Omega(FAMILIES[index as usize - 3], 0),
            _ => ExprKind::LevelUniv,
        }
    }
}

impl<'a> Resolver<'a, '_> {
    pub(super) fn keyword(
        &mut self,
        span: Span,
        keyword: Keyword,
        mut arguments: impl Iterator<Item = Tree<'a>>,
    ) -> Fallible<ExprKind<'a>> {
        let missing = || Problem::error("bad-quote", span, "this keyword needs an argument, without braces");
        let is_braced = |tree: &Tree<'a>| matches!(tree, Tree::Leaf(c::Expr { kind: c::ExprKind::Braced(..), .. }));
        let first = arguments.next().filter(|first| !is_braced(first)).ok_or_else(missing)?;
        let kind = match keyword {
            Keyword::Quote => ExprKind::Literal(self.quoted(first)?),
            Keyword::QuoteTerm => ExprKind::Reflection(self.arena.alloc(Reflection::QuoteTerm(self.tree(first)))),
            Keyword::Unquote => ExprKind::Reflection(self.arena.alloc(Reflection::Unquote(self.tree(first)))),
        };
        let args: Vec<_> = arguments.map(|argument| self.argument(argument)).collect();
        Ok(self.apply(Expr { span: span.to(first.span()), kind }, self.slice(&args)))
    }

    /// The argument of `quote`, in an expression or a pattern.
    pub(super) fn quoted(&mut self, tree: Tree<'a>) -> Fallible<Literal<'a>> {
        let refusal = |reason| Problem::error("bad-quote", tree.span(), reason);
        let path = tree.as_path().ok_or_else(|| refusal("only a defined name can be quoted"))?;
        if self.targets(&path).iter().any(|target| matches!(target, Target::Name(_, Kind::Synonym))) {
            return Err(refusal("a pattern synonym has no name to quote"));
        }
        let name = Expr { span: path.span, kind: self.name_applied(&path, &[])? }.as_name().map_err(refusal)?;
        Ok(Literal::Name(self.alloc((name.def, name.via))))
    }

    /// Only the domain of a function type, or of a constructor's, can have a tactic.
    pub(super) fn refuse_tactics(&mut self, bindings: &[c::Binding<'a>]) {
        for binding in bindings {
            if let c::Binding::Typed(_, c::Expr { kind: c::ExprKind::Tactic([tactic, _]), .. }) = binding {
                self.error("misplaced-tactic", tactic.span, "the variable of a λ or a module cannot have a tactic");
            }
        }
    }

    pub(super) fn unquote(&mut self, span: Span, unquote: &'a c::Unquote<'a>, marks: Marks, out: &mut Vec<Decl<'a>>) {
        let names: Vec<QName> = match unquote.form {
            // Which of them are instances is up to the macro, so the type checker is offered them all.
            UnquoteForm::Declare => {
                let marks = Marks { is_instance: true, ..marks };
                unquote.names.iter().map(|&name| self.define_qname(name, Kind::Defined, marks)).collect()
            }
            UnquoteForm::Define => {
                let declared = unquote
                    .names
                    .iter()
                    .map(|&name| self.declared.remove(&Id::of(name)).map(|it| self.env.def(it.held).qname));
                let Some(names) = declared.collect() else { return };
                names
            }
            UnquoteForm::Data => self.unquoted_data(unquote.names, Marks { is_instance: false, ..marks }),
        };
        self.announce_instances(span, out);
        // In the computation, each name stands for its own quotation.
        let computation = self.scoped(|this| {
            let mut lets = Vec::new();
            for (&name, &def) in unquote.names.iter().zip(&names) {
                let binder = this.binder(&c::Binder::plain(name));
                this.bind_plain(name.word, binder.var);
                let kind = ExprKind::Literal(Literal::Name(this.alloc((def, &[][..]))));
                lets.push(Let::Value { binder, ty: None, value: this.alloc(Expr { span: name.span, kind }) });
            }
            let body = this.boxed(&unquote.computation);
            this.read_snippets(span);
            Expr { span: body.span, kind: ExprKind::Let(this.slice(&lets), body) }
        });
        let is_data = unquote.form == UnquoteForm::Data;
        let decl =
            self.decl(span, DeclKind::Unquote(self.alloc(Unquote { names: self.slice(&names), is_data, computation })));
        out.push(match unquote.form {
            UnquoteForm::Define => decl,
            _ => self.decl(span, DeclKind::Mutual(self.slice(&[decl]), marks.checks)),
        });
    }

    /// Declares a data type, which is the first name, with its constructors and its module.
    fn unquoted_data(&mut self, names: &[c::Name<'a>], marks: Marks) -> Vec<QName> {
        let (is_free, mut contents) = (self.module_name_is_free(names[0]), Namespace::default());
        let mut defined = vec![self.define_qname(names[0], Kind::Defined, marks)];
        for &name in &names[1..] {
            let held = self.define(name, Kind::Constructor, marks, None);
            contents.add(namespace::Item::new(name.word.symbol, self.env.entry(held).clone()));
            self.place_in_type(held, names[0]);
            defined.push(self.env.def(held).qname);
        }
        if is_free {
            let module =
                ModuleEntry { data: Some(defined[0]), ..ModuleEntry::new(self.frame.section, Arc::new(contents)) };
            self.define_module(names[0].word, module, Place::Module, marks);
        }
        defined
    }
}
