//! Checking and inferring an expression, by its form.

pub(super) mod application;
mod binding;
pub(super) mod catalogue;
mod delay;
pub(super) mod generalize;
pub(super) mod instance;
mod lambda;
pub(super) mod names;
pub(super) mod open_sort;
mod outline;
mod overload;
mod record;
pub(super) mod unpack;

use crate::diagnostic::Fallible;
use crate::elab::Stage;
use crate::elab::clauses::function;
use crate::elab::tasks::Work;
use crate::elab::{Elab, Env, Halt, Holes};
use crate::scope::ast::{Arg, Expr, ExprKind, Hiding, Literal, PatternKind, Relevance};
use crate::stats::Counter;
use crate::syntax::symbol::Symbol;
use crate::term::Family;
use crate::term::builtin::{Builtin, Primitive};
use crate::term::modality::{Modality, Obstacle, Quantity};
use crate::term::{Binder, Constant, Node, Term, nested};
use crate::unify::{Goal, Unifier};
use application::{Call, Trailing};

impl<'a> Elab<'a> {
    /// A term of type `ty` for the expression. After an error, it is the error term.
    pub(crate) fn check(&mut self, env: &Env<'a>, expr: &'a Expr<'a>, ty: Term) -> Term {
        self.eval().stats.count(Counter::Expressions);
        self.look_for_variable(env, expr.span);
        let result = self.at(expr.span, |elab| nested!(elab.eval(), elab.check_form(env, expr, ty)));
        self.recover(result)
    }

    /// A type, of any sort.
    pub(crate) fn check_type(&mut self, env: &Env<'a>, expr: &'a Expr<'a>) -> Term {
        self.check(&self.in_type(env), expr, Term::ANY_SORT)
    }

    /// The argument for a binder.
    #[inline]
    pub(crate) fn check_argument(&mut self, env: &Env<'a>, binder: Binder, expr: &'a Expr<'a>, ty: Term) -> Term {
        let binder = self.binder_at(env, binder, ty);
        if binder.modality == Modality::PLAIN && !env.context.is_polarised() {
            return self.check(env, expr, ty);
        }
        let term = self.check(&self.inside(env, binder.modality), expr, ty);
        self.eval().argument_for(binder, term)
    }

    /// The argument for a binder that the source leaves out.
    #[inline]
    pub(crate) fn implicit_argument(&mut self, env: &Env<'a>, binder: Binder, ty: Term) -> Term {
        let binder = self.binder_at(env, binder, ty);
        let env = &self.inside(env, binder.modality);
        let term = match (binder.hiding, self.view().tactic_of(ty)) {
            (_, Some((ty, tactic))) => self.by_tactic(env, tactic, ty),
            (Hiding::Instance, _) => self.instance_hole(env, ty, 0),
            _ => self.omitted(env, ty),
        };
        self.eval().argument_for(binder, term)
    }

    /// A term for unification to find, in the place of one that could have been written.
    #[inline]
    pub(crate) fn omitted(&mut self, env: &Env<'a>, ty: Term) -> Term {
        let hole = self.solver.hole(env.context, ty, env.usage);
        self.note_omission(env, hole, ty)
    }

    pub(crate) fn type_hole(&mut self, env: &Env<'a>) -> Term {
        self.solver.hole(env.context, Term::ANY_SORT, env.usage)
    }

    fn check_form(&mut self, env: &Env<'a>, expr: &'a Expr<'a>, ty: Term) -> Fallible<Term> {
        let shape = self.shape(ty).term;
        // All proofs are equal, so anything irrelevant may go into one.
        let proving = self.eval().is_proposition(env.context, shape).then(|| env.under(Relevance::Irrelevant));
        let env = proving.as_ref().unwrap_or(env);
        match self.view().node(shape) {
            Node::Error => return Ok(self.skip()),
            Node::Pi(binder, domain, _) if binder.hiding != Hiding::Visible && !binds_itself(expr, binder) => {
                if is_inferable(expr) && self.may_have_no_size(env, domain) {
                    return self.check_without_lambda(env, expr, shape);
                }
                return Ok(self.insert_lambdas(env, expr, shape));
            }
            _ => {}
        }
        match expr.kind {
            ExprKind::Underscore => Ok(self.omitted(env, ty)),
            ExprKind::Error => Ok(self.skip()),
            ExprKind::Instance => Ok(self.instance_hole(env, ty, 0)),
            ExprKind::Hole => {
                let term = self.solver.hole(env.context, ty, env.usage);
                self.block.holes.push(super::goals::Hole { span: expr.span, env: *env, term, ty });
                Ok(term)
            }
            ExprKind::Lambda(bindings, body) => self.check_lambda(env, bindings, body, ty),
            ExprKind::PatternLambda(clauses) => match function::pattern_lambda(self, env, clauses, ty) {
                Ok(term) => Ok(term),
                Err(Halt::Blocked(blocker, _)) => Ok(self.postpone(env, Work::Check(expr), ty, blocker)),
                Err(Halt::Problem(problem)) => Err(problem),
            },
            ExprKind::ErasedLambda(_) if env.stage == Stage::Run => Err(self.misuse(Obstacle::Erased, "this λ")),
            ExprKind::ErasedLambda(lambda) => self.check_form(&env.declaring(Quantity::Erased), lambda, ty),
            ExprKind::Pi(..) | ExprKind::Arrow(..) | ExprKind::Generalize(_) => {
                let term = self.function_type(env, expr)?;
                if ty != Term::ANY_SORT {
                    self.require(env.context, Goal::HasSort(term, ty))?;
                }
                Ok(term)
            }
            ExprKind::Let(lets, body) => self.check_let(env, lets, body, ty),
            ExprKind::Record(record) => self.check_record(env, expr, record, ty),
            ExprKind::RecordUpdate(record, fields) => self.check_update(env, expr, record, fields, ty),
            ExprKind::Literal(literal) => {
                let (term, actual) = self.literal(literal)?;
                self.hand_over(env, term, actual, ty)
            }
            ExprKind::App(head, args) => Ok(self.application(env, head, Call::new(expr, args), Some(ty))?.0),
            _ => Ok(self.application(env, expr, Call::new(expr, &[]), Some(ty))?.0),
        }
    }

    /// A term and its type.
    pub(super) fn infer_with(&mut self, env: &Env<'a>, expr: &'a Expr<'a>, trailing: Trailing) -> (Term, Term) {
        let (head, args): (_, &[Arg<'a>]) =
            if let ExprKind::App(head, args) = expr.kind { (head, args) } else { (expr, &[]) };
        let result = match head.kind {
            ExprKind::Literal(literal) if args.is_empty() => self.at(expr.span, |elab| elab.literal(literal)),
            _ if is_name(head) || !args.is_empty() => {
                self.eval().stats.count(Counter::Expressions);
                let is_inferable = is_name(head) && !matches!(head.kind, ExprKind::Con(_));
                let trailing = if is_inferable { trailing } else { Trailing::Insert };
                let call = Call { trailing, ..Call::new(expr, args) };
                self.at(expr.span, |elab| nested!(elab.eval(), elab.application(env, head, call, None)))
            }
            _ => {
                let ty = self.at(expr.span, |elab| elab.type_hole(env));
                return (self.check(env, expr, ty), ty);
            }
        };
        result.unwrap_or_else(|problem| (self.recover(Err(problem)), Term::ERROR))
    }

    /// A term and its type, with the hidden arguments at the end supplied.
    pub(crate) fn infer(&mut self, env: &Env<'a>, expr: &'a Expr<'a>) -> (Term, Term) {
        self.infer_with(env, expr, Trailing::Insert)
    }

    /// A term and its type, for a definition without a signature: hidden arguments at the end stay abstracted
    /// if the head is a variable or a defined name.
    pub(crate) fn infer_general(&mut self, env: &Env<'a>, expr: &'a Expr<'a>) -> (Term, Term) {
        self.infer_with(env, expr, Trailing::Keep)
    }

    /// A whole chain of Πs and arrows, closed at once.
    fn function_type(&mut self, env: &Env<'a>, mut expr: &'a Expr<'a>) -> Fallible<Term> {
        let mut inner = *env;
        // The domain of an arrow stays out of the context, so that no meta can come to depend on it.
        let (mut arrows, mut declared) = (Vec::new(), Vec::new());
        loop {
            match expr.kind {
                ExprKind::Generalize(scheme) if inner.context.len() == env.context.len() && arrows.is_empty() => {
                    return Ok(self.check_scheme(&inner, scheme, Holes::Keep)?.0);
                }
                ExprKind::Pi(bindings, body) if arrows.is_empty() => {
                    self.bind_domains(&mut inner, bindings, Some(&mut declared))?;
                    expr = body;
                }
                ExprKind::Arrow(hiding, modality, domain, body) => {
                    let domain = self.check_domain(&self.in_domain(&inner, modality), modality, domain);
                    arrows.push((Binder::new(hiding, modality, Symbol::UNDERSCORE), domain));
                    expr = body;
                }
                _ => break,
            }
        }
        let target = self.check(&inner, expr, Term::ANY_SORT);
        if !declared.is_empty() {
            let written = |level, seen| declared.iter().find(|it| it.0 == level).map_or(seen, |it| it.1);
            inner.context = inner.context.map_modalities(self.arena, written);
        }
        if self.options.level_universe && self.evident_sort(&inner, target) == Some(Node::LevelUniv) {
            let bound = inner.context.variables_from(env.context.len()).into_iter().map(|variable| variable.ty);
            let mut sorts = bound
                .chain(arrows.iter().map(|arrow| arrow.1))
                .rev()
                .filter_map(|domain| self.evident_sort(&inner, domain));
            // From the right, the first domain outside the universe of levels takes the function type out of it.
            if sorts.find(|&sort| sort != Node::LevelUniv).is_some_and(|sort| !matches!(sort, Node::Omega(..))) {
                return Err(self.error(
                    "bad-sort",
                    "with --level-universe, a function to levels can take only levels and large types",
                ));
            }
        }
        let body =
            arrows.into_iter().rev().fold(target, |body, (binder, domain)| self.eval().arrow(binder, domain, body));
        Ok(if inner.context.len() == env.context.len() {
            body
        } else {
            self.eval().pi_over(inner.context, env.context.len(), body)
        })
    }

    /// There is no answer while a meta hides the sort.
    fn evident_sort(&mut self, env: &Env<'a>, ty: Term) -> Option<Node> {
        self.settle();
        let sort = self.solver.known_sort(env.context, ty).map(|sort| self.eval().reduce(sort))?;
        sort.blocker().is_none().then(|| self.view().node(sort.term))
    }

    pub(crate) fn literal(&mut self, literal: Literal<'a>) -> Fallible<(Term, Term)> {
        let term = match literal {
            Literal::Nat(value) => self.eval().natural(value),
            Literal::Float(value) => {
                self.eval().constant(Constant::Float(if value.is_nan() { f64::NAN } else { value }.to_bits()))
            }
            Literal::Name(&(def, via)) => self.name_literal(def, via),
            Literal::Constant(constant) => self.eval().constant(constant.clone()),
            Literal::Char(value) => self.eval().constant(Constant::Char(value)),
            Literal::String(value) => self.eval().constant(Constant::String(value.into())),
        };
        let ty = self.eval().type_of_literal(term);
        Ok((term, ty.ok_or_else(|| self.error("missing-builtin", "no BUILTIN pragma gives this literal a type"))?))
    }

    /// A sort with its arguments, and the sort above it.
    pub(super) fn sort(&mut self, env: &Env<'a>, head: &Expr<'a>, args: &'a [Arg<'a>]) -> Fallible<(Term, Term)> {
        let sort = match (head.kind, args) {
            (ExprKind::Universe(Family::Prop, _) | ExprKind::Omega(Family::Prop, _), _) if !self.options.prop => {
                return Err(self.error("option-needed", "`Prop` needs --prop"));
            }
            (ExprKind::Universe(Family::Strict, _) | ExprKind::Omega(Family::Strict, _), _)
                if !self.options.two_level =>
            {
                return Err(self.error("option-needed", "`SSet` needs --two-level"));
            }
            (ExprKind::Universe(..), []) if self.options.relaxed.one_universe => {
                Node::Universe(Family::Set, Term::LEVEL_ZERO)
            }
            (ExprKind::Universe(family, height), []) => Node::Universe(family, self.eval().level_constant(height)),
            // As in Agda, a written level takes the place of a suffix.
            (ExprKind::Universe(family, _), [Arg { hiding: Hiding::Visible, value, .. }]) => {
                if !self.options.universe_polymorphism {
                    return Err(self.error("option-needed", "a level needs --universe-polymorphism"));
                }
                let ty = self.eval().builtin_type(Builtin::Level);
                let ty = ty.filter(|_| self.sig().builtins.contains_key(&Builtin::Primitive(Primitive::LevelZero)));
                let ty =
                    ty.ok_or_else(|| self.error("missing-builtin", "a level needs BUILTIN LEVEL and LEVELZERO"))?;
                Node::Universe(family, self.check(&env.under(Relevance::ShapeIrrelevant), value, ty))
            }
            (ExprKind::Omega(family, height), []) => Node::Omega(family, height),
            (ExprKind::LevelUniv, []) => Node::LevelUniv,
            _ => return Err(self.error("not-a-function", "this sort takes no such argument")),
        };
        let sort = self.eval().intern(sort);
        Ok((sort, self.solver.known_sort(env.context, sort).unwrap_or(Term::UNKNOWN)))
    }

    /// `Set` at a level that is left to be inferred.
    pub(crate) fn any_small_sort(&mut self, context: crate::term::Context<'a>) -> Term {
        let ty = self.eval().builtin_type(crate::term::builtin::Builtin::Level);
        let level = ty.map_or(Term::LEVEL_ZERO, |ty| self.solver.hole(context, ty, Default::default()));
        self.eval().set(level)
    }
}

pub(super) fn is_name(expr: &Expr<'_>) -> bool {
    use ExprKind::{Con, Def, Generalized, LevelUniv, Omega, Proj, Universe, Var};
    matches!(expr.kind, Var(_) | Def(_) | Con(_) | Proj(_) | Generalized(_) | Universe(..) | Omega(..) | LevelUniv)
}

/// Whether the expression is a variable, a definition or a projection, perhaps with arguments.
fn is_inferable(expr: &Expr<'_>) -> bool {
    let head = if let ExprKind::App(head, _) = expr.kind { head } else { expr };
    is_name(head) && !matches!(head.kind, ExprKind::Con(_))
}

/// Whether the expression takes a hidden argument itself, so that no λ is inserted for it.
pub(super) fn binds_itself(expr: &Expr<'_>, binder: Binder) -> bool {
    match expr.kind {
        ExprKind::Hole | ExprKind::Lambda(..) => true,
        ExprKind::ErasedLambda(lambda) => binds_itself(lambda, binder),
        ExprKind::Underscore => binder.hiding == Hiding::Hidden,
        ExprKind::PatternLambda(clauses) => clauses.iter().any(|clause| {
            clause.patterns.first().is_some_and(|first| {
                let is_absurd = matches!(first.value.kind, PatternKind::Absurd) && clause.patterns.len() == 1;
                if is_absurd { first.hiding == binder.hiding } else { first.hiding != Hiding::Visible }
            })
        }),
        _ => false,
    }
}
