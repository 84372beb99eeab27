//! Left-hand sides. The written patterns are equations against the function's arguments; splitting variables
//! solves those with constructors, and what is left binds names.

mod equations;
mod face;
mod instances;
mod modal;
mod retyped;

use equations::{Equation, Written};
use retyped::Retyped;

use super::function::Definition;
use super::splitting::{self, Emptiness};
use crate::diagnostic::{Fallible, Problem, Warning};
use crate::elab::{Arguments, Bound, Elab, Env, Halt, Local};
use crate::eval::{Eval, Telescope};
use crate::scope::ast::{self, Hiding, Name, PatternArg, PatternKind, Placement, VarId};
use crate::term::clause::Pattern;
use crate::term::modality::Modality;
use crate::term::{Binder, Context, Def, Elim, Elims, Node, Term};
use crate::unify::{Goal, MetaKind, Unifier};

/// An elimination that a left-hand side has taken.
#[derive(Clone, Copy)]
pub(crate) enum Taken {
    Argument { binder: Binder, value: Term, ty: Term },
    Projection(Def, Placement),
}

/// What the clauses of a `with` repeat of the clause that it is in.
#[derive(Clone, Default)]
pub(crate) struct Parent {
    pub(crate) patterns: Vec<Taken>,
    pub(crate) with_patterns: Vec<Taken>,
    pub(crate) retyped: Retyped,
    /// A `with p ← e` has an absurd pattern. Unlike the others, that one is not repeated.
    has_absurd_step: bool,
    /// The names that the patterns bind. Each clause of the `with` has its own for them.
    names: Vec<VarId>,
}

impl Parent {
    pub(crate) fn substitute(&mut self, eval: &mut Eval<'_>, values: &[Elim]) {
        let by = eval.substitution(values);
        for taken in self.patterns.iter_mut().chain(&mut self.with_patterns) {
            if let Taken::Argument { value, ty, .. } = taken {
                (*value, *ty) = (by.apply(eval, *value), by.apply(eval, *ty));
            }
        }
    }

    /// The environment without the names that no clause of the `with` can see, which would pile up along a chain.
    pub(crate) fn without_names<'a>(&self, arena: &'a bumpalo::Bump, env: &Env<'a>) -> Env<'a> {
        let is_seen = |local: &Local| !matches!(local, Local::Var { id, .. } if self.names.contains(id));
        env.with_locals(arena, env.context, env.locals().copied().filter(is_seen).collect())
    }

    /// Drops the last visible arguments after `|`, which the clauses of the `with` do not repeat.
    pub(crate) fn settle(&mut self, count: u32) {
        let is_visible =
            |taken: &Taken| matches!(taken, Taken::Argument { binder, .. } if binder.hiding == Hiding::Visible);
        for _ in 0..count {
            self.with_patterns.iter().rposition(is_visible).map(|place| self.with_patterns.remove(place));
        }
    }
}

/// A checked left-hand side.
#[derive(Clone)]
pub(crate) struct Lhs<'a> {
    pub(crate) env: Env<'a>,
    pub(crate) patterns: Vec<Pattern>,
    /// The type of the right-hand side.
    pub(crate) ty: Term,
    /// The function applied to the patterns. Only Cubical Agda needs it.
    pub(crate) call: Term,
    /// In a system, the position of the face among the patterns.
    pub(crate) face: Option<u32>,
    /// Itself, for the clauses of a `with`.
    pub(crate) taken: Parent,
    pub(crate) is_absurd: bool,
    /// An earlier error has made it impossible to check.
    pub(crate) is_spoilt: bool,
}

/// A left-hand side on the way.
pub(crate) struct State<'a> {
    def: Def,
    context: Context<'a>,
    patterns: Vec<Pattern>,
    /// The patterns as terms.
    spine: Elims,
    ty: Term,
    equations: Vec<Equation<'a>>,
    taken: Parent,
    faces: Option<face::Faces<'a>>,
    is_in_with: bool,
    /// The relevance and quantity that the function and its patterns leave to the right-hand side.
    position: Modality,
    is_spoilt: bool,
}

/// The variables of a context, as the arguments of a function that is abstracted over it.
pub(crate) fn arguments_of<'a>(eval: &mut Eval<'a>, context: Context<'a>) -> Elims {
    let mut arguments = Elims::from_slice(eval.variables(context.len()));
    for (level, variable) in context.prefix(context.restricted()).iter_back() {
        arguments[level as usize] = eval.argument_for(variable.binder, arguments[level as usize].term()).into();
    }
    arguments
}

/// Patterns as terms.
pub(crate) fn values_of(eval: &mut Eval<'_>, patterns: &[Pattern]) -> Elims {
    let value = |pattern: &Pattern| match *pattern {
        Pattern::Var(level) | Pattern::Absurd(level) => eval.var(level).into(),
        Pattern::Dot(term) | Pattern::Literal(term) => term.into(),
        Pattern::Con(constructor, ref arguments) => {
            let arguments = crate::stack::grow(|| values_of(eval, arguments));
            eval.con(constructor, &arguments).into()
        }
        Pattern::Proj(field) => Elim::project(field),
    };
    patterns.iter().map(value).collect()
}

pub(crate) fn require_empty<'a>(elab: &mut Elab<'a>, context: Context<'a>, ty: Term) -> Result<(), Halt> {
    if elab.shape(ty).term == Term::ERROR {
        elab.skip();
        return Ok(());
    }
    match splitting::emptiness(&mut elab.solver, context, ty) {
        Emptiness::Empty => Ok(()),
        Emptiness::Blocked(blocker) => {
            Err(Halt::Blocked(blocker, elab.type_error(context, "not-empty", "this type is not known to be empty", ty)))
        }
        Emptiness::NotEvident(problem) => Err(problem.into()),
    }
}

pub(crate) fn check<'a>(
    elab: &mut Elab<'a>,
    function: &Definition<'a>,
    clause: &'a ast::Clause<'a>,
    parent: Option<&Parent>,
) -> Result<Lhs<'a>, Halt> {
    for pattern in clause.patterns {
        if let PatternKind::Face([variable, _]) = pattern.value.kind
            && !elab.sig().has_interval()
        {
            return Err(Problem::error("option-needed", variable.span, "a face pattern needs --cubical").into());
        }
    }
    let mut state = State::new(elab, function, parent);
    let mut rest = Arguments(clause.patterns);
    if let Some(parent) = parent {
        state.repeat(elab, &parent.patterns, &mut rest)?;
        if let Some(extra) = rest.0.first() {
            return Err(Problem::error(
                "with-mismatch",
                extra.value.span,
                "the clause of the `with` has no such pattern",
            )
            .into());
        }
        rest = Arguments(clause.with_patterns);
        state.repeat(elab, &parent.with_patterns, &mut rest)?;
        if let Some(extra) = rest.0.first() {
            return Err(
                Problem::error("with-mismatch", extra.value.span, "nothing can follow the patterns after `|`").into()
            );
        }
        if parent.retyped != Retyped::No {
            state.retype(elab)?;
        }
    }
    let mut lhs = state.run(elab, function, rest)?;
    if let ast::Rhs::With(..) = clause.rhs {
        let outer = function.env.locals().count();
        let own = lhs.env.locals().take(lhs.env.locals().count().saturating_sub(outer));
        lhs.taken.names =
            own.filter_map(|local| if let Local::Var { id, .. } = *local { Some(id) } else { None }).collect();
    }
    Ok(lhs)
}

/// The one clause of the function behind `rewrite` or `with p ← e`: `subjects` are its new arguments, each with
/// its pattern. A rewrite has none, and matches the last against `refl`.
pub(crate) fn check_step<'a>(
    elab: &mut Elab<'a>,
    function: &Definition<'a>,
    parent: &Parent,
    subjects: &[Taken],
    patterns: Option<&'a [PatternArg<'a>]>,
    clause: &'a ast::Clause<'a>,
) -> Result<Lhs<'a>, Halt> {
    let mut state = State::new(elab, function, Some(parent));
    if parent.retyped != Retyped::No {
        state.repeat(elab, &parent.patterns, &mut Arguments(clause.patterns))?;
        state.retype(elab)?;
        // Their names are bound already.
        state.equations.clear();
    }
    match (patterns, subjects.last()) {
        (Some(patterns), _) => state.repeat(elab, subjects, &mut Arguments(patterns))?,
        (None, Some(&Taken::Argument { value, ty, .. })) => {
            state.equations.push(Equation {
                pattern: Written::Refl,
                span: elab.span(),
                value,
                ty,
                modality: Modality::PLAIN,
            });
        }
        _ => {}
    }
    let mut lhs = state.run(elab, function, Arguments(&[]))?;
    lhs.taken.has_absurd_step = lhs.is_absurd;
    Ok(lhs)
}

impl<'a> State<'a> {
    fn new(elab: &mut Elab<'a>, function: &Definition<'a>, parent: Option<&Parent>) -> State<'a> {
        let context = function.env.context;
        State {
            def: function.def,
            context,
            patterns: (0..context.len()).map(Pattern::Var).collect(),
            spine: function.points.clone().unwrap_or_else(|| arguments_of(elab.eval(), context)),
            ty: function.ty,
            equations: Vec::new(),
            taken: parent.cloned().unwrap_or_default(),
            faces: None,
            is_in_with: parent.is_some(),
            position: function.env.stage.quantity().into(),
            is_spoilt: false,
        }
    }

    /// Matches written patterns with what the parent clause has taken.
    fn repeat(&mut self, elab: &mut Elab<'a>, taken: &[Taken], written: &mut Arguments<'a>) -> Fallible<()> {
        for &step in taken {
            match (step, written.0.split_first()) {
                (Taken::Argument { binder, .. }, None) if binder.hiding == Hiding::Visible => {
                    return Err(elab.error("with-mismatch", "this clause has fewer patterns than its `with` needs"));
                }
                (Taken::Argument { binder, value, ty }, _) => {
                    self.equate(written.take(binder)?, value, ty, binder.modality)
                }
                (Taken::Projection(field, placement), Some((first, later)))
                    if let PatternKind::Proj(names, own) = first.value.kind
                        && elab
                            .projections_among(&self.bare_env(), names)
                            .iter()
                            .any(|name| name.def == elab.sig().name(field)) =>
                {
                    if own != placement {
                        let message = "the clause of the `with` has this projection on the other side";
                        elab.report(Problem::warning(
                            Warning::WithClauseProjectionFixityMismatch,
                            first.value.span,
                            message,
                        ));
                    }
                    written.0 = later;
                }
                _ => {
                    return Err(
                        elab.error("with-mismatch", "this clause does not repeat the projections of its `with`")
                    );
                }
            }
        }
        Ok(())
    }

    fn run(
        mut self,
        elab: &mut Elab<'a>,
        function: &Definition<'a>,
        mut written: Arguments<'a>,
    ) -> Result<Lhs<'a>, Halt> {
        loop {
            self.introduce(elab, &mut written)?;
            let before = self.context.identity();
            let stuck = self.split_all(elab)?;
            if self.is_spoilt {
                break;
            }
            let Some((next, later)) = written.0.split_first() else {
                stuck.map_or(Ok(()), Err)?;
                // A split may have made the type compute to one with more hidden arguments.
                if self.context.identity() != before {
                    self.introduce(elab, &mut written)?;
                }
                break;
            };
            let is_function = elab.next_argument(&mut Telescope::new(self.ty)).is_some();
            match next.value.kind {
                _ if is_function && self.context.identity() != before => {}
                PatternKind::Proj(names, placement) if !is_function => {
                    elab.at(next.value.span, |elab| self.project(elab, names, placement))
                        .map_err(|halt| stuck.unwrap_or(halt))?;
                    written.0 = later;
                }
                _ => self
                    .refuse(elab, "too-many-patterns", "there is no argument for this pattern", next)
                    .map_err(|halt| stuck.unwrap_or(halt))?,
            }
        }
        if !self.is_spoilt {
            self.take_face(elab, function)?;
        }
        Ok(self.bind(elab, function)?)
    }

    /// The type has no place for the next pattern.
    fn refuse(
        &mut self,
        elab: &mut Elab<'a>,
        code: &'static str,
        message: &str,
        pattern: &PatternArg<'a>,
    ) -> Result<(), Halt> {
        let problem = elab.at(pattern.value.span, |elab| elab.type_error(self.context, code, message, self.ty));
        self.give_up_on(elab, self.ty, problem)
    }

    /// A type is not of the form needed: that is an error, unless it may change or comes of an error itself.
    fn give_up_on(&mut self, elab: &mut Elab<'a>, ty: Term, problem: Box<Problem>) -> Result<(), Halt> {
        match elab.shape(ty) {
            shape if shape.term == Term::ERROR => {
                elab.skip();
                self.is_spoilt = true;
                Ok(())
            }
            shape if shape.blocker().is_some() => Err(Halt::Blocked(shape.term, problem)),
            _ => Err(problem.into()),
        }
    }

    /// The context, without the names of the source.
    fn bare_env(&self) -> Env<'a> {
        let mut env = Env::default();
        env.context = self.context;
        env
    }

    fn record(&mut self, taken: Taken) {
        if self.is_in_with { &mut self.taken.with_patterns } else { &mut self.taken.patterns }.push(taken);
    }

    /// Takes as many arguments as there are patterns, and the hidden ones after them.
    fn introduce(&mut self, elab: &mut Elab<'a>, written: &mut Arguments<'a>) -> Fallible<()> {
        let mut telescope = Telescope::new(self.ty);
        loop {
            // The type is kept as it was written unless an argument is taken from it.
            let before = written.0.is_empty().then(|| telescope.rest(elab.eval()));
            let binder = elab
                .next_argument(&mut telescope)
                .filter(|binder| binder.hiding != Hiding::Visible || before.is_none());
            let Some(binder) = binder else {
                self.ty = before.unwrap_or_else(|| telescope.rest(elab.eval()));
                return Ok(());
            };
            let (pattern, ty, level) = (written.take(binder)?, telescope.domain(elab.eval()), self.context.len());
            let name = match pattern.map(|pattern| pattern.kind) {
                Some(PatternKind::Var(_, name)) => name,
                _ => binder.name,
            };
            let value = elab.eval().var(level);
            self.context = self.context.push(elab.arena, Binder { name, ..binder }, ty);
            let argument = telescope.supply(elab.eval(), value);
            self.note_faces(pattern, written);
            self.patterns.push(Pattern::Var(level));
            self.spine.push(elab.eval().argument_for(binder, argument).into());
            self.record(Taken::Argument { binder, value, ty });
            self.follow_instance(pattern, binder, value, ty);
            self.equate(pattern, value, ty, binder.modality);
        }
    }

    fn project(&mut self, elab: &mut Elab<'a>, names: &'a [Name<'a>], placement: Placement) -> Result<(), Halt> {
        if !elab.options.copatterns && placement == Placement::Prefix {
            return Err(elab.error("option-needed", "a copattern needs --copatterns").into());
        }
        let (shape, names) = (elab.shape(self.ty).term, elab.projections_among(&self.bare_env(), names));
        let (Some(found), Some(name)) = (elab.eval().as_record(shape), elab.only_belonging_to(names, shape)?) else {
            let problem = elab.type_error(self.context, "not-a-record", "this is not a field of the type", self.ty);
            // Unlike other patterns, a copattern does not wait for a type that is still to be inferred.
            let is_open = matches!(elab.view().node(shape), Node::Meta(meta, _) if elab.solver.meta_info(meta).kind == MetaKind::Hole);
            if is_open && elab.faults == elab.block.faults {
                return Err(problem.into());
            }
            return self.give_up_on(elab, self.ty, problem);
        };
        if found.record.pattern && !found.record.eta && elab.settings.no_eta.is_empty() {
            return Err(elab.error("no-copatterns", "a record that is declared `pattern` has no copatterns").into());
        }
        if !name.via.is_empty() {
            elab.require_parameters(&self.bare_env(), names, name.def, shape)?;
        }
        let (field, value) = (elab.eval().sig.handle(name.def), elab.eval().def(self.def, &self.spine));
        self.ty = elab.eval().type_of_field(field, found.parameters, value);
        self.position = self.position.compose(elab.sig().get(field).modality);
        self.patterns.push(Pattern::Proj(field));
        self.spine.push(Elim::project(field));
        self.record(Taken::Projection(field, placement));
        Ok(())
    }

    /// Binds the names of the patterns, and checks the dot and absurd patterns.
    fn bind(mut self, elab: &mut Elab<'a>, function: &Definition<'a>) -> Fallible<Lhs<'a>> {
        let mut env = function.env;
        let mut is_absurd = self.taken.has_absurd_step;
        if !self.is_spoilt {
            self.name_variables(elab, env.context.len());
            env.stage = env.stage.under(self.position.quantity());
            env = env.moved(elab.eval(), self.context, &self.spine[..env.context.len() as usize]);
            for equation in &self.equations {
                let Some((id, _)) = equation.pattern.name() else { continue };
                if let Written::Name(_, name) = equation.pattern {
                    elab.lint_pattern_variable(equation.span, name, equation.ty);
                }
                let Equation { value, mut ty, modality, .. } = *equation;
                match elab.view().as_var(value) {
                    Some(level) if self.is_in_with => ty = self.context.get(level).ty,
                    None if self.taken.retyped != Retyped::No && !elab.is_well_typed(self.context, value, ty, 0) => {
                        continue;
                    }
                    _ => {}
                }
                env.define(elab.arena, Local::Var { id, value, ty, modality, bound: Bound::Argument });
            }
            self.keep_instances(elab, function.env.context, &mut env);
            mark_shared_fields(elab, &mut env, &self.patterns);
            for equation in &self.equations {
                is_absurd |= matches!(equation.pattern, Written::Absurd);
                elab.at(equation.span, |elab| check_leftover(elab, &env, equation, &mut self.patterns))?;
            }
            env.usage = env.usage.under(self.position.relevance(), self.context.len());
        }
        if self.spine.iter().any(|elim| matches!(elab.view().node(elim.term()), Node::Point(..))) {
            elab.require_cubical("a pattern for a path")?;
        }
        let call = if elab.sig().has_interval() { elab.eval().def(self.def, &self.spine) } else { Term::UNKNOWN };
        Ok(Lhs {
            env,
            call,
            face: self.faces.map(|faces| faces.position),
            patterns: self.patterns,
            ty: self.ty,
            taken: self.taken,
            is_absurd,
            is_spoilt: self.is_spoilt,
        })
    }

    /// Gives the variables from `start` on the names that the patterns have for them.
    fn name_variables(&mut self, elab: &Elab<'a>, start: u32) {
        let named = self.equations.iter().filter_map(|equation| {
            let ((_, name), level) = equation.pattern.name().zip(elab.view().as_var(equation.value))?;
            (level >= start && self.context.get(level).binder.name != name).then_some((level, name))
        });
        let named: Vec<_> = named.collect();
        let Some(first) = named.iter().map(|&(level, _)| level).min() else { return };
        let mut variables = self.context.variables_from(first);
        for (level, name) in named.into_iter().rev() {
            variables[(level - first) as usize].binder.name = name;
        }
        self.context = variables.into_iter().fold(self.context.prefix(first), |context, variable| {
            context.push(elab.arena, variable.binder, variable.ty)
        });
    }
}

fn check_leftover<'a>(
    elab: &mut Elab<'a>,
    env: &Env<'a>,
    equation: &Equation<'a>,
    patterns: &mut [Pattern],
) -> Fallible<()> {
    match equation.pattern {
        Written::Dot(expr) => {
            let written = elab.check(&elab.inside(env, equation.modality), expr, equation.ty);
            // It must be the forced value even where that is irrelevant.
            let forced = elab.view().unwrapped(equation.value);
            elab.require(env.context, Goal::Equal { ty: equation.ty, left: written, right: forced })
        }
        Written::Absurd => {
            let level = elab.view().as_var(equation.value);
            level.into_iter().for_each(|level| Pattern::mark_absurd(patterns, level));
            elab.require_empty(env.context, level.map_or(equation.ty, |level| env.context.get(level).ty))
        }
        _ => Ok(()),
    }
}

fn mark_shared_fields<'a>(elab: &mut Elab<'a>, env: &mut Env<'a>, patterns: &[Pattern]) {
    for pattern in patterns {
        let Pattern::Con(constructor, parts) = pattern else { continue };
        let record = elab.sig().get(*constructor).constructor().and_then(|it| elab.sig().lookup(it.owner).record());
        for (&field, part) in record.iter().flat_map(|record| &record.fields).zip(parts) {
            if let Pattern::Var(level) = *part
                && elab.sig().lookup(field).field().is_some_and(|field| field.overlap)
            {
                env.define(elab.arena, Local::SharedField(elab.eval().var(level)));
            }
        }
        crate::stack::grow(|| mark_shared_fields(elab, env, parts));
    }
}
