//! Expressions, and the generalisation of `variable`s in types.

use smallvec::SmallVec;

use super::ast::*;
use super::env::{Held, Target};
use super::interface::Overloaded;
use super::lookup::Meaning;
use super::module::Place;
use super::namespace::{Kind, Sort};

use super::resolver::Resolver;
use crate::diagnostic::{Fallible, Problem, Span};
use crate::stack::grow;
use crate::syntax::concrete as c;
use crate::syntax::words::Word;

pub(super) fn invalid(span: Span, what: &str) -> Box<Problem> {
    Problem::error("invalid-expression", span, format!("{what} cannot stand here"))
}

impl<'a> Resolver<'a, '_> {
    /// An expression with an error is reported and replaced, so that its neighbours are still resolved.
    pub(super) fn expr(&mut self, expr: &'a c::Expr<'a>) -> Expr<'a> {
        let expr = expr.without_parens();
        let kind = match expr.kind {
            c::ExprKind::Name(word) if let Some(kind) = self.simple_name(expr.span, word) => kind,
            _ => {
                let kind = grow(|| self.compound(expr));
                self.reported(kind).unwrap_or(ExprKind::Error)
            }
        };
        if !self.appended.is_empty() {
            self.read_snippets(expr.span);
        }
        Expr { span: expr.span, kind }
    }

    #[inline]
    pub(super) fn or_error(&mut self, span: Span, kind: Fallible<ExprKind<'a>>) -> Expr<'a> {
        Expr { span, kind: self.reported(kind).unwrap_or(ExprKind::Error) }
    }

    #[inline]
    pub(super) fn boxed(&mut self, expr: &'a c::Expr<'a>) -> &'a Expr<'a> {
        let expr = self.expr(expr);
        self.alloc(expr)
    }

    #[inline(never)]
    fn compound(&mut self, expr: &'a c::Expr<'a>) -> Fallible<ExprKind<'a>> {
        match expr.kind {
            c::ExprKind::Row(items) => {
                let tree = self.parse_row(items)?;
                self.application(tree)
            }
            _ => self.other_form(expr),
        }
    }

    #[inline(never)]
    fn other_form(&mut self, expr: &'a c::Expr<'a>) -> Fallible<ExprKind<'a>> {
        use c::ExprKind as C;
        let span = expr.span;
        Ok(match expr.kind {
            C::Name(word) => self.name_applied(&c::Name { span, word }.path(), &[])?,
            C::Qualified(path) => self.name_applied(path, &[])?,
            C::Row(_) | C::Paren(_) => self.expr(expr).kind,
            C::Underscore => ExprKind::Underscore,
            C::Hole => {
                self.record_scope(span);
                ExprKind::Hole
            }
            C::Literal(&literal @ Literal::Nat(_)) => self.overloaded(span, Overloaded::Nat, literal)?,
            C::Literal(&literal @ Literal::String(_)) => self.overloaded(span, Overloaded::String, literal)?,
            C::Literal(&literal) => ExprKind::Literal(literal),
            C::Negative(value) => self.overloaded(span, Overloaded::Negative, Literal::Nat(value))?,
            C::Lambda(lambda) => self.scoped(|this| {
                this.lint().telescope(lambda.bindings);
                this.refuse_tactics(lambda.bindings);
                this.bindings(lambda.bindings).map(|bindings| ExprKind::Lambda(bindings, this.boxed(&lambda.body)))
            })?,
            C::Pi(pi) => self.scoped(|this| {
                this.lint().telescope(pi.bindings);
                this.bindings(pi.bindings).map(|bindings| ExprKind::Pi(bindings, this.boxed(&pi.body)))
            })?,
            C::Arrow([domain, codomain]) => self.arrow(domain, codomain)?,
            C::Let(_) if self.context.in_dot_pattern => return Err(invalid(span, "in a dot pattern, `let`")),
            C::Let(inner) => {
                let resolve =
                    |this: &mut Self| Fallible::Ok(ExprKind::Let(this.lets(inner.decls)?, this.boxed(&inner.body)));
                self.within(span, |this| this.scoped(resolve))?
            }
            C::PatternLambda(clauses) => {
                if self.context.in_dot_pattern && !matches!(clauses, [c::LambdaClause { body: None, .. }]) {
                    return Err(invalid(span, "in a dot pattern, a pattern λ"));
                }
                ExprKind::PatternLambda(self.lambda_clauses(clauses))
            }
            C::ErasedLambda(inner) => ExprKind::ErasedLambda(self.boxed(inner)),
            C::Attributed(..) => return Err(invalid(span, "an attribute")),
            C::Do(statements) => self.do_block(span, statements)?,
            C::Idiom(alternatives) => self.idiom(span, alternatives)?.kind,
            C::Record(assignments) => self.record_expr(span, assignments)?,
            C::RecordUpdate((record, assignments)) => {
                ExprKind::RecordUpdate(self.boxed(record), self.fields(assignments))
            }
            C::Keyword(keyword) => self.keyword(span, keyword, std::iter::empty())?,
            C::Tactic([tactic, ty]) => {
                ExprKind::Reflection(self.arena.alloc(Reflection::Tactic(self.expr(tactic), self.expr(ty))))
            }
            C::Absurd => return Err(invalid(span, "an absurd pattern")),
            C::Face(_) => return Err(invalid(span, "a face pattern")),
            C::As(..) => return Err(invalid(span, "an as-pattern")),
            C::Ellipsis => return Err(invalid(span, "`...`")),
            C::Bars(_) => return Err(invalid(span, "`|`")),
            C::Braced(..) => return Err(invalid(span, "an argument in braces").note("it must follow a function")),
            C::Dotted(..) => return Err(invalid(span, "a dotted expression")),
            C::Binding(c::Binding::Let(..)) => {
                return Err(Problem::error("parse-error", span, "this `let` has no `in`"));
            }
            C::Binding(_) => {
                return Err(Problem::error("parse-error", span, "a typed binding must be followed by `→`"));
            }
        })
    }

    /// A name of any kind but a pattern synonym, on its own.
    #[inline]
    pub(super) fn head(&mut self, span: Span, word: Option<&'a Word<'a>>, meaning: &Meaning) -> Fallible<ExprKind<'a>> {
        let (kind, all) = match meaning {
            Meaning::Var(var) => return Ok(self.mention_variable(*var)),
            Meaning::Run(Kind::Field, leader) => return Ok(ExprKind::Proj(self.env.names_of_run(*leader))),
            Meaning::Run(_, leader) => return Ok(ExprKind::Con(self.env.names_of_run(*leader))),
            Meaning::Names(kind, all) => (*kind, all),
        };
        let names = self.names_of(span, kind, all);
        Ok(match kind {
            Kind::Defined | Kind::Synonym => ExprKind::Def(names[0]),
            Kind::Constructor => ExprKind::Con(names),
            Kind::Field => ExprKind::Proj(names),
            Kind::Variable => self.generalized(span, word, all[0])?,
            Kind::Sort(sort) => sort_at(span, sort, 0)?,
        })
    }

    fn generalized(&mut self, span: Span, word: Option<&'a Word<'a>>, held: Held) -> Fallible<ExprKind<'a>> {
        let is_let_opened = self.env.is_let_opened(Target::Name(held, Kind::Variable))
            && word.is_some_and(|word| self.env.targets(word).all(|target| self.env.is_let_opened(target)));
        let (name, word) = (*self.env.name(held), word.unwrap_or(self.env.words[0]));
        let refuse =
            |reason| Problem::error("misplaced-variable", span, format!("the `variable` {} {reason}", word.text));
        if is_let_opened || name.via.iter().any(|section| self.let_sections.contains(section)) {
            return Err(refuse("comes from a module that a `let` opens or applies"));
        }
        let mentioned = self.context.mentioned.as_mut().ok_or_else(|| refuse("can only be used in a signature"))?;
        match mentioned.iter_mut().find(|(_, other, _)| *other == name) {
            Some((first, ..)) => *first = span.start.min(*first),
            None => mentioned.push((span.start, name, word)),
        }
        Ok(ExprKind::Generalized(name))
    }

    /// Runs `inner`, and lists the `variable`s that it mentions.
    pub(super) fn generalizing<T>(&mut self, inner: impl FnOnce(&mut Self) -> T) -> (T, Vec<(Name<'a>, &'a Word<'a>)>) {
        let outer = self.context.mentioned.replace(Vec::new());
        let result = inner(self);
        let mut mentioned = std::mem::replace(&mut self.context.mentioned, outer).unwrap_or_default();
        mentioned.sort_by_key(|&(offset, ..)| offset);
        (result, mentioned.into_iter().map(|(_, name, word)| (name, word)).collect())
    }

    pub(super) fn scheme(&mut self, ty: &'a c::Expr<'a>) -> Scheme<'a> {
        let problems = self.problems.len();
        let (ty, mentioned) = self.within(ty.span, |this| this.generalizing(|this| this.boxed(ty)));
        if self.has_failed_since(problems) || self.is_abandoned(ty.span) {
            return Scheme { variables: &[], ty: self.failed(ty.span) };
        }
        Scheme {
            variables: self
                .arena
                .alloc_slice_fill_iter(mentioned.iter().map(|&(name, word)| Mentioned { name, spelling: word.symbol })),
            ty,
        }
    }

    /// The type of a field or of a `let` signature. Inside another signature, its `variable`s are that one's.
    pub(super) fn generalized_type(&mut self, ty: &'a c::Expr<'a>) -> &'a Expr<'a> {
        if self.context.mentioned.is_some() {
            return self.boxed(ty);
        }
        match self.scheme(ty) {
            Scheme { variables: [], ty } => ty,
            scheme => self.alloc(Expr { span: ty.span, kind: ExprKind::Generalize(self.alloc(scheme)) }),
        }
    }

    fn fields(&mut self, assignments: &'a [c::Assignment<'a>]) -> &'a [Assignment<'a, Expr<'a>>] {
        let mut fields = SmallVec::<[_; 8]>::new();
        for assignment in assignments {
            if let c::Assignment::Field(name, value) = assignment {
                fields.push(Assignment {
                    span: name.span.to(value.span),
                    field: name.word.symbol,
                    value: self.boxed(value),
                });
            }
        }
        self.slice(&fields)
    }

    fn record_expr(&mut self, span: Span, assignments: &'a [c::Assignment<'a>]) -> Fallible<ExprKind<'a>> {
        let (mut lets, mut offered) = (Vec::new(), Vec::new());
        for assignment in assignments {
            let &c::Assignment::Module(span, used) = assignment else { continue };
            let (module, application) = self.module_of(span, used, Place::Let)?;
            lets.extend(application.map(Let::Apply));
            for (field, meaning) in self.offered_by(span, &module, &used.directive)? {
                let kind = self.applied(span, None, &meaning, &[])?;
                offered.push(Assignment { span, field, value: self.alloc(Expr { span, kind }) });
            }
        }
        let record =
            RecordExpr { fields: self.fields(assignments), offered: self.slice(&offered), moment: self.reach.now() };
        let kind = ExprKind::Record(self.alloc(record));
        Ok(if lets.is_empty() { kind } else { ExprKind::Let(self.slice(&lets), self.alloc(Expr { span, kind })) })
    }
}

pub(super) fn sort_at<'a>(span: Span, sort: Sort, level: u32) -> Fallible<ExprKind<'a>> {
    match sort {
        _ if level == u32::MAX => Err(Problem::unsupported(span, "a universe level this large")),
        Sort::Universe(family) => Ok(ExprKind::Universe(family, level)),
        Sort::Omega(family) => Ok(ExprKind::Omega(family, level)),
        Sort::LevelUniv => Ok(ExprKind::LevelUniv),
    }
}
