//! The patterns that cannot fail, in binders and `let`: their variables stand for projections.

use crate::diagnostic::{Fallible, Problem};
use crate::elab::tasks::Work;
use crate::elab::{Bound, Elab, Env, Halt, Local};
use crate::eval::{RecordType, Telescope};
use crate::kernel::cases::require_matchable;
use crate::scope::ast::{Assignment, Expr, Hiding, Pattern, PatternArg, PatternKind, Relevance};
use crate::term::modality::Modality;
use crate::term::{Binder, Signature, Term, nested};

/// A pattern, and the value that it takes apart.
#[derive(Clone, Copy)]
#[must_use]
pub(crate) struct Unpacking<'a> {
    pub(crate) pattern: &'a Pattern<'a>,
    pub(crate) modality: Modality,
    pub(crate) value: Term,
    pub(crate) ty: Term,
}

/// The written patterns that are left, as they are matched up with the binders of a type.
#[derive(Clone, Copy)]
pub(crate) struct Arguments<'a>(pub(crate) &'a [PatternArg<'a>]);

impl<'a> Arguments<'a> {
    /// The pattern for the next binder, or none if it is hidden and left out.
    pub(crate) fn take(&mut self, binder: Binder) -> Fallible<Option<&'a Pattern<'a>>> {
        let Some((first, rest)) = self.0.split_first() else { return Ok(None) };
        let is_copattern = matches!(first.value.kind, PatternKind::Proj(..));
        if first.hiding == binder.hiding && first.name.is_none_or(|name| name == binder.name) && !is_copattern {
            self.0 = rest;
            Ok(Some(&first.value))
        } else if binder.hiding != Hiding::Visible {
            Ok(None)
        } else if is_copattern {
            Err(Problem::error(
                "not-a-record",
                first.value.span,
                "this projection stands where an argument is expected",
            ))
        } else {
            Err(Problem::error("wrong-hiding", first.value.span, "there is no hidden argument for this pattern here"))
        }
    }
}

/// What is assigned to each field of a record, in the record's order, and the assignments that fit none.
pub(crate) fn assigned_fields<'a, T>(
    sig: &Signature<'_>,
    found: RecordType<'_>,
    given: &[Assignment<'a, T>],
) -> (Vec<Option<&'a T>>, Vec<Problem>) {
    let names = found.record.fields.iter().map(|&field| sig.lookup(field).name);
    let places: rustc_hash::FxHashMap<_, usize> = names.zip(0..).collect();
    let (mut values, mut faults) = (vec![None; found.record.fields.len()], Vec::new());
    for &Assignment { span, field, value } in given {
        match places.get(&field) {
            Some(&place) if values[place].is_none() => values[place] = Some(value),
            Some(_) => {
                faults.push(*Problem::error("duplicate-field", span, format!("the field `{field}` is given twice")))
            }
            None => {
                let message = format!("the record `{}` has no field `{field}`", sig.get(found.def).name);
                faults.push(*Problem::error("unknown-field", span, message));
            }
        }
    }
    (values, faults)
}

/// The pattern for each field of a record, in the record's order.
pub(crate) fn field_patterns<'a>(
    sig: &Signature<'_>,
    found: RecordType<'_>,
    given: &[Assignment<'a, Pattern<'a>>],
) -> Fallible<Vec<Option<&'a Pattern<'a>>>> {
    let (patterns, faults) = assigned_fields(sig, found, given);
    faults.into_iter().next().map_or(Ok(patterns), |problem| Err(Box::new(problem)))
}

impl<'a> Elab<'a> {
    /// Binds the variables of a record pattern to projections of the value. If that fails, it binds none.
    pub(crate) fn unpack(&mut self, env: &mut Env<'a>, unpacking: Unpacking<'a>) -> Result<(), Halt> {
        if let Some(obstacle) = unpacking.modality.obstacle(env.stage.quantity()) {
            return Err(self
                .at(unpacking.pattern.span, |elab| elab.misuse(obstacle, "the value of this pattern"))
                .into());
        }
        let mut inner = *env;
        self.bind_pattern(&mut inner, unpacking)?;
        *env = inner;
        Ok(())
    }

    /// The same where nothing can wait, as in a telescope.
    pub(crate) fn unpack_now(&mut self, env: &mut Env<'a>, unpacking: Option<Unpacking<'a>>) -> Fallible<()> {
        unpacking.map_or(Ok(()), |unpacking| self.bind_pattern(env, unpacking).map_err(Halt::into_problem))
    }

    /// Checks an expression in the scope of some patterns, once their types are known.
    pub(crate) fn check_unpacked(
        &mut self,
        env: &Env<'a>,
        unpackings: &[Unpacking<'a>],
        body: &'a Expr<'a>,
        ty: Term,
    ) -> Fallible<Term> {
        let mut inner = *env;
        for (place, &unpacking) in unpackings.iter().enumerate() {
            match self.unpack(&mut inner, unpacking) {
                Err(Halt::Blocked(blocker, _)) => {
                    let work = Work::Unpack(self.arena.alloc_slice_copy(&unpackings[place..]), body);
                    return Ok(self.postpone(&inner, work, ty, blocker));
                }
                result => result.map_err(Halt::into_problem)?,
            }
        }
        Ok(self.check(&inner, body, ty))
    }

    fn bind_pattern(&mut self, env: &mut Env<'a>, unpacking: Unpacking<'a>) -> Result<(), Halt> {
        let Unpacking { pattern, modality, value, ty } = unpacking;
        match pattern.kind {
            PatternKind::Wildcard => Ok(()),
            PatternKind::Var(id, _) | PatternKind::As(id, _, _) => {
                env.define(self.arena, Local::Var { id, value, ty, modality, bound: Bound::Let(env.usage) });
                let PatternKind::As(_, _, inner) = pattern.kind else { return Ok(()) };
                self.bind_pattern(env, Unpacking { pattern: inner, ..unpacking })
            }
            PatternKind::Con(..) | PatternKind::Record(_) => {
                self.at(pattern.span, |elab| nested!(elab.eval(), elab.bind_fields(env, unpacking)))
            }
            _ => Err(Problem::error("refutable-pattern", pattern.span, "only a record pattern can stand here").into()),
        }
    }

    fn bind_fields(&mut self, env: &mut Env<'a>, unpacking: Unpacking<'a>) -> Result<(), Halt> {
        let Unpacking { pattern, modality, value, ty } = unpacking;
        if self.shape(ty).blocker().is_some() {
            self.flush();
        }
        let shape = self.shape(ty);
        if shape.blocker().is_some() {
            return Err(Halt::Blocked(
                shape.term,
                self.error("unsolved-meta", "the type of this pattern is not known"),
            ));
        }
        let shape = shape.term;
        if shape == Term::ERROR {
            self.bind_to_errors(env, pattern);
            return Ok(());
        }
        let found = self.eval().as_record(shape).filter(|found| found.record.eta || found.record.pattern);
        let Some(found) = found else {
            return Err(self
                .type_error(env.context, "refutable-pattern", "this pattern needs a record type with η", ty)
                .into());
        };
        self.require_matching()?;
        if modality.relevance() != Relevance::Relevant {
            return Err(self.error("split-irrelevant", "an irrelevant value cannot be matched on").into());
        }
        require_matchable(self.view(), modality, self.span())?;
        if found.record.eta {
            self.eval().note_eta_needed(found.def);
        }
        let (mut written, mut assigned) = (Arguments(&[]), Vec::new());
        match pattern.kind {
            PatternKind::Con(names, arguments)
                if names.iter().any(|name| Some(name.def) == found.record.constructor) =>
            {
                written.0 = arguments
            }
            PatternKind::Record(fields) => assigned = field_patterns(self.sig(), found, fields)?,
            _ => {
                return Err(self
                    .type_error(env.context, "wrong-constructor", "this constructor is not of the expected type", ty)
                    .into());
            }
        }
        let mut telescope = Telescope::new(self.eval().type_of_constructor(found.constructor, found.parameters));
        for (place, &field) in found.record.fields.iter().enumerate() {
            let (binder, field) = (telescope.peek(self.eval()).unwrap_or(Binder::PLAIN), self.eval().sig.handle(field));
            let (part, part_type) = (self.eval().project(value, field), telescope.domain(self.eval()));
            let inner = match assigned.get(place) {
                Some(&inner) => inner,
                None if written.0.is_empty() && binder.hiding == Hiding::Visible => {
                    return Err(self.error("wrong-arity", "this constructor has too few arguments").into());
                }
                None => written.take(binder)?,
            };
            let modality = modality.compose(binder.modality);
            if let Some(inner) = inner {
                self.bind_pattern(env, Unpacking { pattern: inner, modality, value: part, ty: part_type })?;
            }
            if binder.hiding == Hiding::Instance {
                env.define(self.arena, Local::Instance { value: part, ty: part_type, modality, home: env.usage });
            }
            telescope.push(self.view(), part);
        }
        if written.0.is_empty() {
            Ok(())
        } else {
            Err(self.error("wrong-arity", "this constructor has too many arguments").into())
        }
    }

    fn bind_to_errors(&mut self, env: &mut Env<'a>, pattern: &'a Pattern<'a>) {
        let mut patterns = vec![pattern];
        self.skip();
        while let Some(pattern) = patterns.pop() {
            if let PatternKind::Var(id, _) | PatternKind::As(id, _, _) = pattern.kind {
                env.define(
                    self.arena,
                    Local::Var {
                        id,
                        value: Term::ERROR,
                        ty: Term::ERROR,
                        modality: Modality::PLAIN,
                        bound: Bound::Let(env.usage),
                    },
                );
            }
            match pattern.kind {
                PatternKind::As(_, _, inner) => patterns.push(inner),
                PatternKind::Con(_, arguments) => patterns.extend(arguments.iter().map(|argument| &argument.value)),
                PatternKind::Record(fields) => patterns.extend(fields.iter().map(|field| field.value)),
                _ => {}
            }
        }
    }
}
