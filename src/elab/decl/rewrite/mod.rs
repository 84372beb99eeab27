//! `BUILTIN REWRITE` and `REWRITE`.

mod confluence;
mod instances;
mod triangle;

pub(in crate::elab) use confluence::check_clauses;

use crate::diagnostic::{Fallible, Problem, Span, Warning};
use crate::elab::{Elab, Env};
use crate::eval::{Equation, Flaw};
use crate::kernel::builtin::relation::require_option;
use crate::options::Confluence;
use crate::scope::ast::Name;
use crate::term::definition::Progress;
use crate::term::rules::Rule;
use crate::term::{Context, Spine, Term};
use crate::unify::{Solver, Unifier};

/// One pragma. Its rules are all in force before any is checked for confluence.
pub(super) fn declare<'a>(elab: &mut Elab<'a>, env: &Env<'a>, proofs: &[(Span, Name<'a>)]) -> Fallible<()> {
    require_option(&elab.site())?;
    if elab.sig().rules.relations.is_empty() {
        return Err(elab.error("missing-builtin", "a rewrite rule needs BUILTIN REWRITE"));
    }
    elab.solve_pending(elab.block.first_meta);
    let mut rules = Vec::new();
    // A left side must be stuck before the pragma. The rules beside it may reduce it.
    let may_reduce: Vec<bool> = proofs
        .iter()
        .map(|&(_, proof)| elab.options.confluence == Some(Confluence::Global) || is_stuck(elab, env, proof))
        .collect();
    for (&(span, proof), may_reduce) in proofs.iter().zip(may_reduce) {
        match elab.at(span, |elab| add(elab, env, proof, may_reduce)) {
            Ok(rule) => rules.extend(rule.map(|rule| (span, rule))),
            Err(problem) => elab.report(problem),
        }
    }
    if elab.faults == 0 {
        confluence::check_rules(&mut elab.solver, &rules).into_iter().for_each(|problem| elab.report(problem));
    }
    Ok(())
}

fn equation_of<'a>(elab: &mut Elab<'a>, env: &Env<'a>, ty: Term) -> Result<Equation<'a>, Flaw> {
    let ty = elab.eval().zonk(ty);
    let ty = elab.eval().contract_records(ty, &mut Default::default());
    elab.eval().as_equation(env.context, ty)
}

fn is_stuck<'a>(elab: &mut Elab<'a>, env: &Env<'a>, name: Name<'a>) -> bool {
    let proof = elab.eval().sig.handle(name.def);
    !elab.sig().is_missing(proof) && {
        let ty = elab.resolve_name(env, proof, name.via).ty;
        equation_of(elab, env, ty).is_ok_and(|it| elab.eval().whnf(it.left.term) == it.left.term)
    }
}

/// There is no rule if an earlier error has spoilt the proof.
fn add<'a>(elab: &mut Elab<'a>, env: &Env<'a>, name: Name<'a>, may_reduce: bool) -> Fallible<Option<Rule>> {
    let proof = elab.eval().sig.handle(name.def);
    // A builtin sort has a name but no definition.
    if elab.sig().is_missing(proof) && elab.faults == 0 {
        let message = "a sort is not a rewrite rule";
        return Err(Problem::warning(Warning::RewriteDoesNotTargetRewriteRelation, elab.span(), message));
    }
    let ty = elab.resolve_name(env, proof, name.via).ty;
    if elab.sig().is_missing(proof) || ty == Term::ERROR {
        elab.skip();
        return Ok(None);
    }
    let refuse = |elab: &Elab<'a>, warning, reason: &str| {
        Problem::warning(
            warning,
            elab.span(),
            format!("`{}` is not a rewrite rule: {reason}", elab.sig().get(proof).name),
        )
    };
    let is_undefined =
        |def| elab.sig().get(def).function().is_some_and(|it| it.progress == Progress::Open && it.tree.is_none());
    if is_undefined(proof) {
        return Err(refuse(elab, Warning::RewriteBeforeFunctionDefinition, "it is not defined yet"));
    }
    let members = || elab.block.members.iter().map(|member| member.def);
    if members().any(|member| member == proof) && members().any(is_undefined) {
        let reason = "a function of its mutual block is not defined yet";
        return Err(refuse(elab, Warning::RewriteBeforeMutualFunctionDefinition, reason));
    }
    let (flaw, context) = match equation_of(elab, env, ty) {
        Ok(equation) if has_open_clauses(&mut elab.solver, equation) => {
            return Err(refuse(elab, Warning::RewriteHeadSymbolContainsMetas, "its head has unsolved metas"));
        }
        Ok(equation) if !elab.eval().has_own_constructors(equation.left) => {
            let message = "the rules so far give a constructor in this left side a type that is not its own";
            return Err(elab.error("not-confluent", message));
        }
        Ok(equation) => match elab.eval().add_rule(proof, equation, env.context.len(), may_reduce) {
            Ok(rule) => {
                let holder = elab.eval().sig.handle(rule.holder);
                elab.eval().sig.update(holder, |definition| definition.section = env.section);
                return Ok(Some(rule));
            }
            Err(flaw) => (flaw, equation.left.context),
        },
        Err(flaw) => (flaw, env.context),
    };
    let (warning, reason) = explain(&mut elab.solver, context, flaw);
    Err(refuse(elab, warning, &reason))
}

/// Whether confluence is to be checked against clauses that are not known in full.
fn has_open_clauses<'a>(solver: &mut Solver<'a>, equation: Equation<'a>) -> bool {
    let head = solver.view().head_name(equation.left.term).filter(|_| solver.view().options.confluence.is_some());
    head.is_some_and(|head| {
        (0..solver.view().sig.body_count(head)).any(|number| {
            let body = solver.eval().body(head, number);
            !solver.eval().metas_of(body).is_empty()
        })
    })
}

fn explain<'a>(solver: &mut Solver<'a>, context: Context<'a>, flaw: Flaw) -> (Warning, String) {
    let name = |level| context.get(level).binder.name;
    let (warning, reason) = match flaw {
        Flaw::NoRelation => {
            (Warning::RewriteDoesNotTargetRewriteRelation, "its type does not end in a rewrite relation")
        }
        Flaw::NoHead => (Warning::RewriteLHSNotDefinitionOrConstructor, "its left side does not start with a name"),
        Flaw::TypeFormer => (Warning::RewriteHeadSymbolIsTypeConstructor, "its left side is a data or record type"),
        Flaw::Duplicate => (Warning::DuplicateRewriteRule, "it has been made one before"),
        Flaw::Metas => (Warning::RewriteContainsUnsolvedMetaVariables, "its left side has unsolved metas"),
        Flaw::Unfinished => (Warning::RewriteRequiresDefinitions, "its left side calls what is not defined yet"),
        Flaw::Parameters => (
            Warning::RewriteConstructorParametersNotGeneral,
            "the parameters of its constructor are not distinct variables",
        ),
        Flaw::Reduces(term) => {
            return (
                Warning::RewriteLHSReduces,
                format!("its left side reduces, to {}", solver.eval().show(context, term)),
            );
        }
        Flaw::Repeated(level) => {
            let reason = format!("`{}` is both a parameter of its constructor and a pattern", name(level));
            return (Warning::RewriteVariablesBoundMoreThanOnce, reason);
        }
        Flaw::Narrow(level) => {
            let reason = format!("`{}` would also match what is not of its type", name(level));
            return (Warning::RewriteVariablesNotBoundByLHS, reason);
        }
        Flaw::Unbound(level) => {
            let reason = format!("its left side does not determine `{}`", name(level));
            return (Warning::RewriteVariablesNotBoundByLHS, reason);
        }
    };
    (warning, reason.to_owned())
}

impl<'a> Elab<'a> {
    /// Does some work where the rules of the modules around `env` are about those modules' parameters alone.
    pub(in crate::elab) fn with_local_rules<T>(&mut self, env: &Env<'a>, work: impl FnOnce(&mut Self) -> T) -> T {
        if self.sig().rules.is_empty() {
            return work(self);
        }
        let own = self.sig().rules.parameterised().iter().rev().take_while(|rule| rule.holder.file == self.sig().file);
        let fixed = own.map(|rule| (rule.holder, self.given_arguments(env, self.sig().lookup(rule.holder).section)));
        let fixed = fixed.filter(|&(_, values)| values != Spine::EMPTY).collect();
        let outer = self.eval().fix_rule_parameters(fixed);
        let result = work(self);
        // What has only been queued is compared under the same restriction.
        self.settle();
        self.eval().fix_rule_parameters(outer);
        result
    }
}
