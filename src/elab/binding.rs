//! Binding names: telescopes, `let`, and the patterns that cannot fail.

use super::{Elab, Env, Local};
use crate::diagnostic::{Fallible, Problem};
use crate::eval::{RecordType, Telescope};
use crate::scope::ast::{self, Assignment, Binding, Hiding, Let, Pattern, PatternArg, PatternKind, Relevance};
use crate::term::{Binder, Def, Elims, Signature, Term, nested};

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
pub(super) fn assigned_fields<'a, T>(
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
    /// Adds the variables of a telescope to the context.
    pub(crate) fn bind_telescope(&mut self, env: &mut Env<'a>, bindings: &'a [Binding<'a>]) -> Fallible<()> {
        for binding in bindings {
            match *binding {
                Binding::Let(lets) => self.bind_lets(env, lets)?,
                Binding::Vars(binders, annotation) => {
                    let written = annotation.map(|ty| self.check_type(env, ty));
                    let is_unknown = annotation.is_none_or(|ty| matches!(ty.kind, ast::ExprKind::Underscore));
                    for binder in binders {
                        if let Some(&Pattern { span, kind: PatternKind::Con(..) | PatternKind::Record(_) }) =
                            binder.pattern
                            && is_unknown
                        {
                            return Err(Problem::error("unsolved-meta", span, "a pattern in a telescope needs a type"));
                        }
                        let ty = written.unwrap_or_else(|| self.at(binder.span, |elab| elab.type_hole(env)));
                        self.bind_new(env, binder, ty)?;
                    }
                }
            }
        }
        Ok(())
    }

    pub(super) fn bind_new(&mut self, env: &mut Env<'a>, binder: &ast::Binder<'a>, ty: Term) -> Fallible<()> {
        let name = binder.label.unwrap_or(binder.name);
        let variable = env.assume(self, Binder::new(binder.hiding, binder.relevance, name), ty);
        self.bind(env, binder, binder.relevance, variable, ty)
    }

    /// Lets a binder, and the variables of its pattern, stand for a value.
    #[inline]
    pub(crate) fn bind(
        &mut self,
        env: &mut Env<'a>,
        binder: &ast::Binder<'a>,
        relevance: Relevance,
        value: Term,
        ty: Term,
    ) -> Fallible<()> {
        env.define(self.arena, Local::Var { id: binder.var, value, ty, relevance });
        binder.pattern.map_or(Ok(()), |pattern| self.bind_pattern(env, pattern, relevance, value, ty))
    }

    pub(crate) fn bind_lets(&mut self, env: &mut Env<'a>, lets: &'a [Let<'a>]) -> Fallible<()> {
        for binding in lets {
            match *binding {
                Let::Value { ref binder, ty, value } => {
                    let inner = env.under(binder.relevance);
                    let (value, ty) = match ty.map(|ty| self.check_type(env, ty)) {
                        Some(ty) => (self.check(&inner, value, ty), ty),
                        None => self.infer_general(&inner, value),
                    };
                    self.bind(env, binder, binder.relevance, value, ty)?;
                    if binder.hiding == Hiding::Instance {
                        env.define(self.arena, Local::Instance { value, ty });
                    }
                }
                Let::Pattern { pattern, value } => {
                    let (value, ty) = self.infer(env, value);
                    self.bind_pattern(env, pattern, Relevance::Relevant, value, ty)?;
                }
                Let::Apply(application) => {
                    let arguments = self.identity(env.context.len());
                    self.apply_module(env, application)?;
                    env.define(self.arena, Local::Section(application.section, arguments));
                }
                Let::Instances(instances) => env.instances = instances,
            }
        }
        Ok(())
    }

    /// Binds the variables of a record pattern to projections of the value.
    fn bind_pattern(
        &mut self,
        env: &mut Env<'a>,
        pattern: &'a Pattern<'a>,
        relevance: Relevance,
        value: Term,
        ty: Term,
    ) -> Fallible<()> {
        match pattern.kind {
            PatternKind::Wildcard => Ok(()),
            PatternKind::Var(id, _) | PatternKind::As(id, _, _) => {
                env.define(self.arena, Local::Var { id, value, ty, relevance });
                let PatternKind::As(_, _, inner) = pattern.kind else { return Ok(()) };
                self.bind_pattern(env, inner, relevance, value, ty)
            }
            PatternKind::Con(..) | PatternKind::Record(_) => {
                self.at(pattern.span, |elab| nested!(elab, elab.bind_fields(env, pattern, relevance, value, ty)))
            }
            _ => Err(Problem::error("refutable-pattern", pattern.span, "only a record pattern can stand here")),
        }
    }

    fn bind_fields(
        &mut self,
        env: &mut Env<'a>,
        pattern: &'a Pattern<'a>,
        relevance: Relevance,
        value: Term,
        ty: Term,
    ) -> Fallible<()> {
        let shape = self.record_shape(env, pattern, ty)?;
        if shape == Term::ERROR {
            self.bind_to_errors(env, pattern);
            return Ok(());
        }
        let found = self.as_record(shape).filter(|found| found.record.eta || found.record.pattern);
        let Some(found) = found else {
            return Err(self.type_error(
                env.context,
                "refutable-pattern",
                "this pattern needs a record type with η",
                ty,
            ));
        };
        if relevance > env.usage.position {
            return Err(self.error("split-irrelevant", "an irrelevant value cannot be matched on"));
        }
        if found.record.eta {
            self.note_eta_needed(found.def);
        }
        let (mut written, mut assigned) = (Arguments(&[]), Vec::new());
        match pattern.kind {
            PatternKind::Con(names, arguments)
                if names.iter().any(|name| Some(name.def) == found.record.constructor) =>
            {
                written.0 = arguments
            }
            PatternKind::Record(fields) => assigned = field_patterns(&self.sig, found, fields)?,
            _ => {
                return Err(self.type_error(
                    env.context,
                    "wrong-constructor",
                    "this constructor is not of the expected type",
                    ty,
                ));
            }
        }
        let mut telescope = Telescope::new(self.type_of_constructor(found.constructor, found.parameters));
        for (place, &field) in found.record.fields.iter().enumerate() {
            let (binder, field) = (telescope.peek(self).unwrap_or(Binder::PLAIN), self.sig.handle(field));
            let (part, part_type) = (self.project(value, field), telescope.domain(self));
            let inner = match assigned.get(place) {
                Some(&inner) => inner,
                None if written.0.is_empty() && binder.hiding == Hiding::Visible => {
                    return Err(self.error("wrong-arity", "this constructor has too few arguments"));
                }
                None => written.take(binder)?,
            };
            if let Some(inner) = inner {
                self.bind_pattern(env, inner, relevance.max(binder.relevance), part, part_type)?;
            }
            if binder.hiding == Hiding::Instance {
                env.define(self.arena, Local::Instance { value: part, ty: part_type });
            }
            telescope.push(self, part);
        }
        if written.0.is_empty() {
            Ok(())
        } else {
            Err(self.error("wrong-arity", "this constructor has too many arguments"))
        }
    }

    /// The type of a record pattern. If a meta hides it, the constructor may tell.
    fn record_shape(&mut self, env: &Env<'a>, pattern: &Pattern<'a>, ty: Term) -> Fallible<Term> {
        if self.shape(ty).blocker().is_some() {
            self.flush();
        }
        let record = match pattern.kind {
            _ if self.shape(ty).blocker().is_none() => None,
            PatternKind::Con(names, _) => {
                let constructors = names.iter().filter_map(|name| self.sig.lookup(name.def).constructor());
                let mut records = constructors
                    .map(|constructor| constructor.owner)
                    .filter(|&owner| self.sig.lookup(owner).record().is_some());
                records.next().filter(|&first| records.all(|other| other == first))
            }
            PatternKind::Record(fields) => {
                self.sig.only_record_with(&fields.iter().map(|field| field.field).collect::<Vec<_>>())
            }
            _ => None,
        };
        if let Some(record) = record.map(|record| self.sig.handle(record)) {
            let guessed = self.with_holes(env, record);
            self.equate_types(env.context, guessed, ty)?;
            return Ok(guessed);
        }
        Ok(self.shape(ty).term)
    }

    /// A type former applied to the parameters of the modules that we are in, and to holes for the rest.
    pub(crate) fn with_holes(&mut self, env: &Env<'a>, def: Def) -> Term {
        let given = self.given_arguments(env, self.sig.get(def).section);
        let mut telescope = Telescope::new(self.type_of_instance(def, given));
        let mut arguments = Elims::from_slice(self.elims(given));
        while let Some(binder) = telescope.peek(self) {
            let domain = telescope.domain(self);
            let argument = self.implicit_argument(env, Binder { hiding: Hiding::Hidden, ..binder }, domain);
            telescope.push(self, argument);
            arguments.push(argument.into());
        }
        self.def(def, &arguments)
    }

    fn bind_to_errors(&mut self, env: &mut Env<'a>, pattern: &'a Pattern<'a>) {
        let mut patterns = vec![pattern];
        self.skip();
        while let Some(pattern) = patterns.pop() {
            if let PatternKind::Var(id, _) | PatternKind::As(id, _, _) = pattern.kind {
                env.define(
                    self.arena,
                    Local::Var { id, value: Term::ERROR, ty: Term::ERROR, relevance: Relevance::Relevant },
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
