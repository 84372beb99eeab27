//! Where reflection meets expressions: `quoteTerm`, `unquote`, calls of macros, and arguments with a tactic.

use super::run::Ending;
use super::tidy::Form;
use super::{Blocker, Mode};
use crate::diagnostic::{Fallible, Problem};
use crate::elab::clauses::function::{Definition, More};
use crate::elab::expr::application::Call;
use crate::elab::expr::names::Callee;
use crate::elab::tasks::Task;
use crate::elab::{Elab, Env};
use crate::eval::Telescope;
use crate::kernel::builtin::{reflection::type_named, required};
use crate::scope::ast::{Arg, Expr, ExprKind, Literal, Name, Reflection};
use crate::term::builtin::Builtin;
use crate::term::clause::{Clause, Pattern};
use crate::term::definition::Origin;
use crate::term::modality::Hiding;
use crate::term::{Binder, Context, Def, Elims, Meta, Node, Term, nested};
use crate::unify::{Goal, MetaKind, Resort, Unifier};

/// The type of a tactic, in the notation of the builtins' table.
const TACTIC: &str = "→ Term Tc Unit";

/// Reflection that waits for metas.
#[derive(Clone, Copy)]
pub(crate) enum Suspended<'a> {
    /// `result` is to be the quotation of a term, once that has no metas.
    Quotation {
        env: Env<'a>,
        term: Term,
        ty: Term,
        result: Meta,
    },
    Tactic {
        env: Env<'a>,
        tactic: Term,
        hole: Term,
        blocker: Blocker<'a>,
    },
}

impl<'a> Elab<'a> {
    /// A form of reflection at the head of a call.
    pub(crate) fn reflect(
        &mut self,
        env: &Env<'a>,
        form: &'a Reflection<'a>,
        call: Call<'a>,
        expected: Option<Term>,
    ) -> Fallible<(Term, Term)> {
        let (term, ty) = match form {
            Reflection::QuoteTerm(expr) => {
                let ((term, ty), syntax) = (self.infer_general(env, expr), type_named(&mut self.site(), "Term")?);
                let (result, stand_in) = self.solver.new_meta(env.context, syntax, MetaKind::Reserved, env.usage);
                self.resume_reflection(Suspended::Quotation { env: *env, term, ty, result });
                (self.eval().resolve(stand_in), syntax)
            }
            Reflection::Unquote(tactic) => {
                let ty = type_named(&mut self.site(), TACTIC)?;
                let tactic = self.check(&self.in_type(env), tactic, ty);
                return self.splice(env, tactic, call, expected);
            }
            Reflection::Tactic(tactic, domain) => self.domain_with_tactic(env, tactic, domain)?,
        };
        self.call(env, Callee::term(term, ty), call, expected)
    }

    #[inline]
    pub(crate) fn is_macro(&self, name: Name<'a>) -> bool {
        self.sig().lookup(name.def).function().is_some_and(|function| function.origin == Origin::Macro)
    }

    /// A macro takes the arguments before its last, and quotes those of the types `Term` and `Name`.
    pub(crate) fn call_macro(
        &mut self,
        env: &Env<'a>,
        name: Name<'a>,
        call: Call<'a>,
        expected: Option<Term>,
    ) -> Fallible<(Term, Term)> {
        let erased = self.in_type(env);
        let callee = self.name(&erased, name)?;
        let mut parameters = self.eval().open_pis(env.context, callee.ty, u32::MAX).0.variables_from(env.context.len());
        parameters.pop();
        let (mut parameters, mut args) = (parameters.into_iter(), Vec::new());
        let (syntax, names) = (type_named(&mut self.site(), "Term")?, type_named(&mut self.site(), "Name")?);
        for arg in call.args {
            let is_meant =
                |binder: Binder| binder.hiding == arg.hiding && arg.name.is_none_or(|name| name == binder.name);
            let Some(parameter) = parameters.find(|it| is_meant(it.binder) || it.binder.hiding == Hiding::Visible)
            else {
                break;
            };
            let kind = match self.eval().zonk(parameter.ty) {
                ty if ty == syntax => ExprKind::Reflection(self.arena.alloc(Reflection::QuoteTerm(arg.value))),
                ty if ty == names => ExprKind::Literal(self.quoted_name(&arg.value)?),
                _ => arg.value.kind,
            };
            args.push(Arg { value: Expr { span: arg.value.span, kind }, ..*arg });
        }
        let (own, ty) =
            (Call::new(call.whole, self.arena.alloc_slice_copy(&args)), type_named(&mut self.site(), TACTIC)?);
        let (tactic, _) = self.call(&erased, callee, own, Some(ty))?;
        self.splice(env, tactic, Call { args: &call.args[args.len()..], ..call }, expected)
    }

    fn quoted_name(&self, expr: &Expr<'a>) -> Fallible<Literal<'a>> {
        let name = expr.as_name().map_err(|reason| Problem::error("bad-quote", expr.span, reason))?;
        Ok(Literal::Name(self.arena.alloc((name.def, name.via))))
    }

    /// Demands that a macro's type ends in `Term → TC ⊤`.
    pub(crate) fn require_macro_type(&mut self, env: &Env<'a>, ty: Term) -> Fallible<()> {
        let arity = self.eval().open_pis(env.context, ty, u32::MAX).0.len() - env.context.len();
        let ((context, left), right) =
            (self.eval().open_pis(env.context, ty, arity.saturating_sub(1)), type_named(&mut self.site(), TACTIC)?);
        self.require(context, Goal::Equal { ty: Term::ANY_SORT, left, right })
            .map_err(|_| self.type_error(env.context, "bad-macro", "the type of a macro must end in `Term → TC ⊤`", ty))
    }

    /// Has a tactic fill a hole, which is then applied to the arguments of the call.
    fn splice(
        &mut self,
        env: &Env<'a>,
        tactic: Term,
        call: Call<'a>,
        expected: Option<Term>,
    ) -> Fallible<(Term, Term)> {
        if call.args.is_empty() {
            let ty = expected.unwrap_or_else(|| self.type_hole(env));
            return Ok((self.by_tactic(env, tactic, ty), ty));
        }
        let mut inner = *env;
        for arg in call.args {
            let domain = self.type_hole(&inner);
            inner.assume(self.eval(), Binder { hiding: arg.hiding, ..Binder::PLAIN }, domain);
        }
        let target = self.type_hole(&inner);
        let ty = self.eval().pi_over(inner.context, env.context.len(), target);
        let (mut telescope, mut arguments) = (Telescope::new(ty), Elims::new());
        for arg in call.args {
            telescope.peek(self.eval());
            let domain = telescope.domain(self.eval());
            let argument = self.check(env, &arg.value, domain);
            telescope.push(self.view(), argument);
            arguments.push(argument.into());
        }
        let function = self.by_tactic(env, tactic, ty);
        let callee = Callee::term(self.eval().apply(function, &arguments), telescope.rest(self.eval()));
        self.call(env, callee, Call { args: &[], ..call }, expected)
    }

    /// A hole of the given type, on which the tactic is run now or when it can be.
    pub(crate) fn by_tactic(&mut self, env: &Env<'a>, tactic: Term, ty: Term) -> Term {
        let hole = self.omitted(env, ty);
        if !self.solver.is_speculating() {
            self.resume_reflection(Suspended::Tactic { env: *env, tactic, hole, blocker: Blocker::All(&[]) });
        }
        hole
    }

    /// Has a tactic run on a hole when the solver next runs.
    pub(crate) fn enqueue_tactic(&mut self, env: &Env<'a>, tactic: Term, hole: Term) {
        let suspended = Suspended::Tactic { env: *env, tactic, hole, blocker: Blocker::All(&[]) };
        let task = self.add_task(Task::Reflect(self.arena.alloc(suspended)));
        self.solver.enqueue(env.context, task);
    }

    /// The domain of `{@(tactic t) x : A}`: a function that is made for it, applied to `A` and `t`, that reduces to `A`.
    fn domain_with_tactic(
        &mut self,
        env: &Env<'a>,
        tactic: &'a Expr<'a>,
        domain: &'a Expr<'a>,
    ) -> Fallible<(Term, Term)> {
        let (ty, domain) = (type_named(&mut self.site(), TACTIC)?, self.check_type(env, domain));
        let tactic = self.check(&self.in_type(env), tactic, ty);
        self.settle();
        let domain = self.eval().zonk(domain);
        let known = self.solver.known_sort(env.context, domain).map(|sort| self.eval().whnf(sort));
        let sort =
            known.filter(|&sort| self.view().node(sort).is_sort()).unwrap_or_else(|| self.any_small_sort(env.context));
        self.require(env.context, Goal::HasSort(domain, sort))?;
        if self.is_probing() {
            return Ok((domain, sort));
        }
        let mark = self.tactic_mark(sort, ty)?;
        let arguments: Elims = self.view().children(sort).chain([domain, tactic]).map(Into::into).collect();
        Ok((self.eval().def(mark, &arguments), sort))
    }

    /// Defines `withTactic A t = A` for the types of a sort, at any level if that has one.
    fn tactic_mark(&mut self, mut sort: Term, tactics: Term) -> Fallible<Def> {
        let mut context = Context::EMPTY;
        if let Node::Universe(family, _) = self.view().node(sort) {
            let (levels, level) = (required(&mut self.site(), Builtin::Level)?, self.eval().var(0));
            context = context.push(
                self.arena,
                Binder { hiding: Hiding::Hidden, ..Binder::PLAIN },
                self.eval().def(levels, &[]),
            );
            sort = self.eval().universe(family, level);
        }
        let body = Some(self.eval().var(context.len()));
        let context = context.push(self.arena, Binder::PLAIN, sort).push(self.arena, Binder::PLAIN, tactics);
        let whole = self.eval().pi_over(context, 0, sort);
        self.with_sealing(Default::default(), |elab| {
            let mut function = Definition::auxiliary(elab, &Env::default(), whole, "withTactic", Origin::TacticMark);
            let (def, span, patterns) = (function.def, elab.span(), (0..context.len()).map(Pattern::Var).collect());
            let clause = Clause { span, context, patterns, body, ty: sort, quantity: Default::default() };
            function.add(elab, clause, More::None);
            function.complete(elab, span);
            Ok(def)
        })
    }

    pub(crate) fn resume_reflection(&mut self, suspended: Suspended<'a>) {
        self.settle();
        let (env, suspended, blockers) = match suspended {
            Suspended::Quotation { env, term, ty, result } => {
                self.eval()
                    .metas_of(term)
                    .into_iter()
                    .for_each(|meta| _ = self.view().is_solved(meta) || self.solver.resort_to(Resort::Singleton(meta)));
                let Some(&last) = self.eval().metas_of(term).last() else {
                    let quoted = self.quote(&Mode::new(&env), term, ty, Form::AsWritten);
                    return self.solver.release(result, quoted);
                };
                (env, suspended, vec![last])
            }
            Suspended::Tactic { env, tactic, hole, mut blocker } => {
                // A macro that waits only for metas of its own gets another chance whenever all else has stopped.
                if self.waited_for(blocker).is_none_or(|metas| metas.is_empty()) {
                    let quoted = self.quote(&Mode::new(&env), hole, Term::UNKNOWN, Form::AsWritten);
                    let computation = self.eval().apply_to(tactic, quoted);
                    blocker = match nested!(self.eval(), self.run_computation(&env, computation, &[])) {
                        Ending::Blocked(blocker) => blocker,
                        Ending::Done => return self.settle(),
                        Ending::Failed => return self.give_up_hole(hole),
                    };
                }
                let Some(blockers) = self.waited_for(blocker) else {
                    self.eval().step();
                    let task = self.add_task(Task::Reflect(self.arena.alloc(Suspended::Tactic {
                        env,
                        tactic,
                        hole,
                        blocker,
                    })));
                    return self.solver.enqueue(env.context, task);
                };
                (env, Suspended::Tactic { env, tactic, hole, blocker }, blockers)
            }
        };
        let task = self.add_task(Task::Reflect(self.arena.alloc(suspended)));
        self.solver.sleep(env.context, task, &blockers);
    }

    fn give_up_hole(&mut self, hole: Term) {
        if let Node::Meta(meta, _) = self.view().node(hole)
            && !self.view().is_solved(meta)
        {
            self.solver.solve(meta, Term::ERROR);
        }
    }

    /// The metas of which one must be solved before a blocker can be lifted. There is no answer if it is lifted.
    /// A meta that has been taken back is never solved.
    fn waited_for(&self, blocker: Blocker<'a>) -> Option<Vec<Meta>> {
        let within = |&part: &Blocker<'a>| crate::stack::grow(|| self.waited_for(part));
        match blocker {
            Blocker::Meta(meta) => match self.view().solution(meta) {
                None => Some(vec![meta]),
                Some(solution) if solution.is_blank() => Some(Vec::new()),
                Some(_) => None,
            },
            Blocker::Any(parts) => parts.iter().map(within).collect::<Option<Vec<_>>>().map(|all| all.concat()),
            Blocker::All(parts) => parts.iter().filter_map(within).max_by_key(|metas| !metas.is_empty()),
        }
    }
}
