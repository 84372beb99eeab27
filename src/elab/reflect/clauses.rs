//! Quoting clauses. A function keeps only the shapes of its patterns, so their types are found by splitting again.

use super::quote::{Call, Quoter};
use super::tidy::Form;
use crate::elab::Elab;
use crate::elab::clauses::splitting::Judging;
use crate::eval::Telescope;
use crate::kernel::indices::{self, Split};
use crate::term::clause::Tree;
use crate::term::definition::Origin;
use crate::term::modality::Quantity;
use crate::term::reflected::Reflected as R;
use crate::term::shape::Shape;
use crate::term::symbol::Symbol;
use crate::term::{Binder, Context, Def, Elim, Elims, Node, Spine, Term, nested};

/// A left-hand side in a context of its own.
struct Lhs<'a> {
    context: Context<'a>,
    /// The patterns as terms.
    spine: Elims,
    /// The type of the right-hand side.
    ty: Term,
}

/// Each pattern with the value that it stands for, outermost and leftmost first.
fn paired<'s>(elab: &Elab<'_>, shapes: &'s [Shape], values: &[Elim]) -> Vec<(&'s Shape, Term)> {
    let mut pending: Vec<_> = shapes.iter().zip(values.iter().copied()).rev().collect();
    let mut pairs = Vec::new();
    while let Some((shape, value)) = pending.pop() {
        let value = elab.view().unwrapped(value.term());
        if let (Shape::Con(_, parts), Node::Con(_, spine)) = (shape, elab.view().node(value)) {
            pending.extend(parts.iter().zip(elab.view().elims(spine).iter().copied()).rev());
        }
        pairs.push((shape, value));
    }
    pairs
}

impl<'a> Lhs<'a> {
    fn new(elab: &mut Elab<'a>, def: Def, shapes: &[Shape]) -> Option<Lhs<'a>> {
        let mut lhs = Lhs { context: Context::EMPTY, spine: Elims::new(), ty: elab.eval().type_of_def(def) };
        loop {
            let before = lhs.spine.len();
            let count = shapes[before..].iter().take_while(|shape| !matches!(shape, Shape::Proj(_))).count();
            let start = lhs.context.len();
            (lhs.context, lhs.ty) = elab.eval().open_pis(lhs.context, lhs.ty, count as u32);
            lhs.spine.extend_from_slice(&elab.eval().variables(lhs.context.len())[start as usize..]);
            let mut has_split = false;
            while lhs.split(elab, shapes) {
                has_split = true;
            }
            match shapes.get(lhs.spine.len()) {
                None => return Some(lhs),
                Some(&Shape::Proj(field)) => {
                    let (record, field) = (elab.eval().whnf(lhs.ty), elab.eval().sig.handle(field));
                    let (parameters, value) =
                        (elab.eval().as_record(record)?.parameters, elab.eval().def(def, &lhs.spine));
                    lhs.ty = elab.eval().type_of_field(field, parameters, value);
                    lhs.spine.push(Elim::project(field));
                }
                Some(_) if has_split || lhs.spine.len() > before => {}
                Some(_) => return None,
            }
        }
    }

    /// Splits the first variable that has a constructor or a literal for its pattern, if there is one.
    fn split(&mut self, elab: &mut Elab<'a>, shapes: &[Shape]) -> bool {
        let refinement = paired(elab, shapes, &self.spine).into_iter().find_map(|(shape, value)| {
            let level = elab.view().as_var(value)?;
            elab.eval().step();
            match shape {
                &Shape::Con(constructor, _) => {
                    let constructor = elab.eval().sig.handle(constructor);
                    let split = indices::split(
                        &mut Judging(&mut elab.solver),
                        (self.context, Quantity::Erased),
                        level,
                        constructor,
                    );
                    if let Split::Refined(refinement) = split { Some(refinement) } else { None }
                }
                Shape::Literal(constant) => {
                    let literal = elab.eval().constant(constant.clone());
                    Some(indices::split_literal(elab.eval(), self.context, level, literal))
                }
                _ => None,
            }
        });
        refinement.map(|refinement| self.move_to(elab, refinement.context, &refinement.values)).is_some()
    }

    fn move_to(&mut self, elab: &mut Elab<'a>, context: Context<'a>, values: &[Elim]) {
        for elim in &mut self.spine {
            *elim = elim.argument().map_or(*elim, |argument| elab.eval().substitute(argument, values).into());
        }
        (self.context, self.ty) = (context, elab.eval().substitute(self.ty, values));
    }

    /// Moves into an extension of `context`, in which the first patterns have the values `given`.
    fn specialise(&mut self, elab: &mut Elab<'a>, mut context: Context<'a>, shapes: &[Shape], given: &[Elim]) {
        let mut variables = self.context.variables_from(0);
        for (shape, value) in paired(elab, shapes, &self.spine) {
            match (shape, elab.view().as_var(value)) {
                (&Shape::Var(_, name), Some(level)) => variables[level as usize].binder.name = name,
                (Shape::Absurd(_), Some(level)) => variables[level as usize].binder.name = Symbol::new("()"),
                _ => {}
            }
        }
        let (mut known, mut pending) = (vec![None; variables.len()], Vec::from_iter(self.spine.iter().zip(given)));
        while let Some((pattern, value)) = pending.pop() {
            match (elab.view().node(elab.view().unwrapped(pattern.term())), elab.view().node(value.term())) {
                (Node::Var(level, Spine::EMPTY), _) => known[level as usize] = Some(*value),
                (Node::Con(_, parts), Node::Con(_, values)) => {
                    pending.extend(elab.view().elims(parts).iter().zip(elab.view().elims(values)));
                }
                _ => {}
            }
        }
        let mut values = Elims::new();
        for (variable, known) in variables.into_iter().zip(known) {
            let value = known.unwrap_or_else(|| {
                context = context.push(elab.arena, variable.binder, elab.eval().substitute(variable.ty, &values));
                elab.eval().var(context.len() - 1).into()
            });
            values.push(value);
        }
        self.move_to(elab, context, &values);
    }
}

impl<'a> Quoter<'_, 'a> {
    /// A pattern λ by its clauses, and the number of arguments that it has taken from its context.
    pub(super) fn pattern_lambda(&mut self, context: Context<'a>, def: Def, elims: &[Elim]) -> Option<(Call, usize)> {
        let definition = self.elab.sig().get(def);
        let is_lambda = matches!(definition.function()?.origin, Origin::PatternLambda | Origin::AbsurdLambda);
        // No reflected pattern is a face, so a system goes by its name.
        let is_system = matches!(definition.function()?.tree.as_deref(), Some(Tree::Intro(_, rest)) if matches!(**rest, Tree::System(..)));
        if !is_lambda || is_system || self.lambdas.contains(&def) {
            return None;
        }
        // η may have taken the last of them away, which are then among the patterns.
        let given = &elims[..elims.len().min(definition.context_len as usize)];
        self.lambdas.push(def);
        let clauses = self.clauses(context, def, given);
        self.lambdas.pop();
        let ty = self.elab.eval().type_of_def(def);
        Some((Call::new(R::PatternLam, clauses?, 0, self.elab.eval().type_at(ty, given)), given.len()))
    }

    /// The clauses of a function, after its first arguments. There are none to give until it is complete.
    pub(super) fn clauses(&mut self, context: Context<'a>, def: Def, given: &[Elim]) -> Option<Term> {
        let shapes = self.elab.sig().get(def).function()?.shapes.as_ref()?;
        let (mut quoted, mut numbers) = (Vec::new(), 0..);
        for (patterns, has_body) in shapes.clauses() {
            let body = has_body.then(|| numbers.next()).flatten().map(|number| self.elab.eval().body(def, number));
            quoted.push(self.clause(context, def, given, &patterns, body)?);
        }
        Some(self.elab.make_list(&quoted))
    }

    /// `body` is open over the levels that the shapes give.
    pub(super) fn clause(
        &mut self,
        context: Context<'a>,
        def: Def,
        given: &[Elim],
        shapes: &[Shape],
        body: Option<Term>,
    ) -> Option<Term> {
        let mut lhs = Lhs::new(self.elab, def, shapes)?;
        lhs.specialise(self.elab, context, shapes, given);
        let telescope = self.telescope(lhs.context, context.len(), Form::AsWritten);
        let (head, ty) = (self.elab.eval().def(def, &[]), self.elab.eval().type_of_def(def));
        let patterns = self.patterns(lhs.context, (head, ty), shapes, &lhs.spine);
        let (telescope, patterns) =
            (self.elab.make_list(&telescope), self.elab.make_list(patterns.get(given.len()..)?));
        let Some(body) = body else { return Some(self.elab.make(R::AbsurdClause, &[telescope, patterns])) };
        let mut values = Elims::new();
        for (shape, value) in paired(self.elab, shapes, &lhs.spine) {
            if let &(Shape::Var(level, _) | Shape::Absurd(level)) = shape {
                values.resize(values.len().max(level as usize + 1), Term::UNKNOWN.into());
                values[level as usize] = value.into();
            }
        }
        let body = self.elab.eval().zonk(body);
        let body = (self.elab.view().top(body) as usize <= values.len())
            .then(|| self.elab.eval().substitute(body, &values))?;
        let body = self.stored(lhs.context, body, lhs.ty);
        Some(self.elab.make(R::BodyClause, &[telescope, patterns, body]))
    }

    /// The patterns that follow a function or a constructor of the given type.
    fn patterns(
        &mut self,
        context: Context<'a>,
        (head, ty): (Term, Term),
        shapes: &[Shape],
        values: &[Elim],
    ) -> Vec<Term> {
        let (mut telescope, mut patterns) = (Telescope::new(ty), Vec::new());
        for (place, (shape, value)) in shapes.iter().zip(values).enumerate() {
            let (binder, pattern) = if let &Shape::Proj(field) = shape {
                let rest = self.elab.eval().type_after(head, ty, &values[..=place]);
                telescope = Telescope::new(rest.unwrap_or(Term::UNKNOWN));
                let field = self.elab.name_literal(field, &[]);
                (Binder::PLAIN, self.elab.make(R::ProjPattern, &[field]))
            } else {
                let binder = telescope.peek_through(self.elab.eval()).unwrap_or(Binder::PLAIN);
                let (value, domain) = (self.elab.view().unwrapped(value.term()), telescope.domain(self.elab.eval()));
                telescope.push(self.elab.view(), value);
                (binder, nested!(self.elab.eval(), self.pattern(context, shape, value, domain)))
            };
            patterns.push(self.elab.make_arg(binder, pattern));
        }
        patterns
    }

    fn pattern(&mut self, context: Context<'a>, shape: &Shape, value: Term, ty: Term) -> Term {
        match (shape, self.elab.view().node(value)) {
            (Shape::Var(..) | Shape::Absurd(_), Node::Var(level, Spine::EMPTY)) if level < context.len() => {
                let index = self.elab.make_nat(context.len() - 1 - level);
                self.elab.make(if matches!(shape, Shape::Var(..)) { R::VarPattern } else { R::AbsurdPattern }, &[index])
            }
            (Shape::Con(name, shapes), Node::Con(constructor, spine)) => {
                let ty = self.elab.eval().whnf(ty);
                let parameters = self.elab.view().node(ty).spine().unwrap_or(Spine::EMPTY);
                let head = (
                    self.elab.eval().con(constructor, &[]),
                    self.elab.eval().type_of_constructor(constructor, parameters),
                );
                let parts = self.patterns(context, head, shapes, self.elab.view().elims(spine));
                let (name, parts) = (self.elab.name_literal(*name, &[]), self.elab.make_list(&parts));
                self.elab.make(R::ConPattern, &[name, parts])
            }
            (Shape::Literal(_), Node::Constant(_)) => {
                let literal = self.literal(value);
                self.elab.make(R::LitPattern, &[literal])
            }
            _ => {
                let value = self.stored(context, value, ty);
                self.elab.make(R::DotPattern, &[value])
            }
        }
    }
}
