//! Changes of context: replacing a variable by a constructor's arguments, or by a term.

use crate::eval::{Eval, Substitution, Telescope};
use crate::stats::Counter;
use crate::term::clause::Pattern;
use crate::term::modality::{Modality, Quantity};
use crate::term::symbol::Symbol;
use crate::term::{Binder, Context, Def, Elim, Elims, Spine, Term, Variable, nested};

/// A context after a split, and what the old variables have become in it.
pub(crate) struct Refinement<'a> {
    /// It shares as long a prefix with the old context as it can.
    pub(crate) context: Context<'a>,
    /// For each old level, its value: fit for `Eval::substitute`.
    pub(crate) values: Vec<Elim>,
    /// For each old level: `Var` if it is still a variable, `Con` or `Literal` if it was split or η-expanded,
    /// and `Dot` if unification solved it.
    pub(crate) patterns: Vec<Pattern>,
    /// Erased if no value at run time is an instance of it.
    pub(crate) quantity: Quantity,
}

impl<'a> Refinement<'a> {
    pub(super) fn identity(eval: &mut Eval<'a>, context: Context<'a>) -> Refinement<'a> {
        let values = eval.variables(context.len()).to_vec();
        Refinement {
            context,
            values,
            patterns: (0..context.len()).map(Pattern::Var).collect(),
            quantity: Quantity::Plenty,
        }
    }

    /// Moves a pattern of the old context to the new one. `by` puts in the `values`.
    pub(crate) fn carry(&self, eval: &mut Eval<'_>, by: &Substitution<'_>, pattern: &mut Pattern) {
        match pattern {
            Pattern::Var(level) => *pattern = self.patterns[*level as usize].clone(),
            Pattern::Absurd(level) => match &self.patterns[*level as usize] {
                Pattern::Var(new) => *level = *new,
                other => *pattern = other.clone(),
            },
            Pattern::Dot(term) => *term = by.apply(eval, *term),
            Pattern::Con(_, parts) => nested!(eval, parts.iter_mut().for_each(|part| self.carry(eval, by, part))),
            Pattern::Literal(_) | Pattern::Proj(_) => {}
        }
    }

    /// Goes on with a refinement of the new context.
    pub(super) fn then(&mut self, eval: &mut Eval<'a>, next: &Refinement<'a>) {
        self.context = next.context;
        let by = eval.substitution(&next.values);
        for (value, pattern) in self.values.iter_mut().zip(&mut self.patterns) {
            *value = by.apply(eval, value.term()).into();
            next.carry(eval, &by, pattern);
        }
    }

    /// An erased constructor builds only values that are erased. A record with η can be built without it.
    pub(super) fn note_constructor(&mut self, eval: &Eval<'_>, variable: Modality, constructor: Def) {
        let record = eval.sig.get(constructor).constructor().and_then(|info| eval.sig.lookup(info.owner).record());
        if variable.quantity() == Quantity::Plenty && !record.is_some_and(|record| record.eta) {
            self.quantity = eval.sig.get(constructor).modality.quantity();
        }
    }

    /// Gives the next old variable a value.
    pub(super) fn define(&mut self, value: Term, pattern: Pattern) {
        self.values.push(value.into());
        self.patterns.push(pattern);
    }

    /// Carries over the variables of `old` that have no value yet.
    pub(super) fn keep_rest(&mut self, eval: &mut Eval<'a>, old: Context<'a>) {
        for variable in old.variables_from(self.values.len() as u32) {
            let level = self.context.len();
            self.append(eval, variable);
            self.define(eval.var(level), Pattern::Var(level));
        }
    }

    fn append(&mut self, eval: &mut Eval<'a>, variable: Variable) {
        eval.stats.count(Counter::CheckSteps);
        let ty = eval.substitute(variable.ty, &self.values);
        self.context = self.context.push(eval.arena, variable.binder, ty);
    }

    /// Puts a record's fields in the place of a variable.
    pub(crate) fn expand(
        eval: &mut Eval<'a>,
        context: Context<'a>,
        level: u32,
        constructor: Def,
        parameters: Spine,
    ) -> Refinement<'a> {
        let modality = context.get(level).binder.modality;
        let mut refinement = Refinement::identity(eval, context.prefix(level));
        let applied = Applied::new(eval, refinement.context, constructor, parameters, modality);
        refinement.context = applied.context;
        refinement.note_constructor(eval, modality, constructor);
        refinement.define(applied.value, applied.pattern(constructor, level));
        refinement.keep_rest(eval, context);
        refinement
    }

    /// Puts `value` for a variable, and moves the later variables that it needs into that place.
    /// There is no such context if the value needs the variable itself.
    pub(super) fn solve(
        eval: &mut Eval<'a>,
        context: Context<'a>,
        level: u32,
        value: Term,
        tidy: impl Fn(&mut Eval<'a>, Term) -> Term,
    ) -> Option<Refinement<'a>> {
        let mut variables = context.variables_from(level);
        let mut is_needed = vec![false; variables.len()];
        let value = tidy(eval, value);
        eval.visit_levels([value], level, &mut |found| is_needed[(found - level) as usize] = true);
        for place in (1..variables.len()).rev() {
            if is_needed[place] {
                let ty = tidy(eval, variables[place].ty);
                variables[place].ty = ty;
                eval.visit_levels([ty], level, &mut |found| is_needed[(found - level) as usize] = true);
            }
        }
        if is_needed[0] {
            return None;
        }
        let mut refinement = Refinement::identity(eval, context);
        refinement.context = context.prefix(level);
        let carry = |refinement: &mut Refinement<'a>, eval: &mut Eval<'a>, needed: bool| {
            for place in (1..variables.len()).filter(|&place| is_needed[place] == needed) {
                let (old, new) = (level as usize + place, refinement.context.len());
                refinement.append(eval, variables[place]);
                (refinement.values[old], refinement.patterns[old]) = (eval.var(new).into(), Pattern::Var(new));
            }
        };
        carry(&mut refinement, eval, true);
        let value = eval.substitute(value, &refinement.values);
        (refinement.values[level as usize], refinement.patterns[level as usize]) = (value.into(), Pattern::Dot(value));
        carry(&mut refinement, eval, false);
        Some(refinement)
    }
}

/// A constructor applied to new variables.
pub(super) struct Applied<'a> {
    pub(super) context: Context<'a>,
    pub(super) value: Term,
    pub(super) ty: Term,
}

impl<'a> Applied<'a> {
    /// The new variables are parts of a value of this modality.
    pub(super) fn new(
        eval: &mut Eval<'a>,
        mut context: Context<'a>,
        constructor: Def,
        type_arguments: Spine,
        modality: Modality,
    ) -> Applied<'a> {
        let info = eval.sig.get(constructor).constructor();
        let fields = info.and_then(|info| eval.sig.lookup(info.owner).record()).map_or(&[][..], |it| &it.fields);
        let mut telescope = Telescope::new(eval.type_of_constructor(constructor, type_arguments));
        let mut arguments = Elims::new();
        for place in 0..info.map_or(0, |info| info.arity as usize) {
            let binder = telescope.expect(eval);
            let name = match fields.get(place) {
                Some(&field) if binder.name == Symbol::UNDERSCORE => eval.sig.lookup(field).name,
                _ => binder.name,
            };
            let variable = eval.var(context.len());
            let restricted = Binder { name, modality: modality.compose(binder.modality), ..binder };
            context = context.push(eval.arena, restricted, telescope.domain(eval));
            let variable = telescope.supply(eval, variable);
            arguments.push(eval.argument_for(binder, variable).into());
        }
        Applied { context, value: eval.con(constructor, &arguments), ty: telescope.rest(eval) }
    }

    /// `start` is the level of the first argument.
    pub(super) fn pattern(&self, constructor: Def, start: u32) -> Pattern {
        Pattern::Con(constructor, (start..self.context.len()).map(Pattern::Var).collect())
    }
}
