//! Finds the calls within a group of mutually recursive functions, each with its size-change matrix.

use rustc_hash::FxHashSet;

use super::closure::Matrix;
use super::masks::{Masks, Reading};
use super::order::{Cutoff, DOT_BUDGET, Measure, Order, Reducts, Shape, is_coinductive, record_of};
use super::sizes::{self, Bounds};
use super::transports;
use crate::eval::Eval;
use crate::kernel::contents::{moves_unseen, parameter_count};
use crate::kernel::inline;
use crate::kernel::movers::{general_mover, indices_of, sole_mover};
use crate::kernel::mutual::{Member, Places, as_seen_from, mentioned, places_of};
use crate::stats::Counter;
use crate::term::clause::{Clause, Pattern, Tree};
use crate::term::definition::Origin;
use crate::term::modality::Hiding;
use crate::term::{Context, Def, Elim, Elims, Node, Term, nested};

#[derive(Clone)]
pub(super) struct Call<'a> {
    /// Places in the group.
    pub(super) caller: usize,
    pub(super) callee: usize,
    pub(super) matrix: Matrix,
    pub(super) context: Context<'a>,
    pub(super) term: Term,
    pub(super) is_by_transport: bool,
    /// The first copattern of the clause that makes the call, if only a projection of that field runs the clause.
    pub(super) under: Option<Def>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Effort {
    /// By size alone, which nearly always does.
    AsWritten,
    /// Reads no constructor in a dot pattern. Knowing less can keep a loop from looking idle.
    IgnoringDots,
    /// Inlines, normalises the subjects of `with`, and unfolds the calls that select a clause without recursion.
    Reducing,
    /// Counts a transport as a constructor, which holds its path. That measure does not respect paths, so it is taken
    /// only of what no match has carried: of a clause's one match on a family or a higher type, and no other argument.
    CountingTransports,
}

/// Whether only constructors and binders stand between a term and the root of its clause.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Position {
    Guarded,
    Unguarded,
}

struct Collector<'s, 'a> {
    eval: &'s mut Eval<'a>,
    places: &'s Places,
    /// The functions of the mutual block that are not known to terminate.
    doubtful: &'s Places,
    effort: Effort,
    reading: Reading,
    /// For each function, its case tree without the recursive clauses. Empty unless reducing.
    base_cases: &'s [Tree],
    /// A type calls no type: it has their clauses as its own.
    is_type: bool,
    is_after_with: bool,
    calls: &'s mut Vec<Call<'a>>,
}

pub(super) fn collect<'a>(
    eval: &mut Eval<'a>,
    doubtful: &Places,
    (group, transported): (&[&Member<'a>], &[&[Term]]),
    (effort, reading): (Effort, Reading),
) -> Vec<Call<'a>> {
    let places = places_of(group);
    let mut base_cases = Vec::new();
    for member in group.iter().filter(|_| effort == Effort::Reducing) {
        base_cases.push(without_recursion(eval, &places, member.def));
    }
    let mut calls = Vec::new();
    for (caller, member) in group.iter().enumerate() {
        as_seen_from(eval, member.def, |eval| {
            let mut masks = eval.options.without_k.then(|| Masks::new(eval, member.def, reading));
            let (is_type, base_cases) = (parameter_count(eval, member.def).is_some(), &base_cases);
            let is_after_with = is_with(eval, member.def);
            let mut collector = Collector {
                eval,
                places: &places,
                doubtful,
                effort,
                reading,
                base_cases,
                is_type,
                is_after_with,
                calls: &mut calls,
            };
            let first = collector.calls.len();
            let splits_computed = moves_unseen(collector.eval, member, false);
            member.clauses.iter().for_each(|clause| collector.clause(caller, clause, masks.as_mut()));
            // A match before the copattern may transport the record, and that may move its fields about.
            let may_transport = |clause: &Clause<'a>| {
                let before = clause.patterns.iter().take_while(|it| !matches!(it, Pattern::Proj(_))).count();
                splits_computed || sole_mover(collector.eval, &clause.patterns[..before]) != Ok(None)
            };
            if collector.calls[first..].iter().any(|call| call.under.is_some())
                && member.clauses.iter().any(may_transport)
            {
                collector.calls[first..].iter_mut().for_each(|call| call.under = None);
            }
            collector.transport(caller, member, transported[caller]);
        });
    }
    calls
}

fn is_with(eval: &Eval<'_>, function: Def) -> bool {
    eval.sig.get(function).function().is_some_and(|it| matches!(it.origin, Origin::With(_)))
}

/// The case tree of a function, stuck wherever its body mentions the group, but for handing over to a later `with` in
/// cubical code, where the ends of paths name the calls of earlier clauses.
fn without_recursion(eval: &mut Eval<'_>, group: &Places, function: Def) -> Tree {
    let bodies: Vec<Term> = (0..eval.sig.body_count(function)).map(|number| eval.body(function, number)).collect();
    let is_base = |body: Term| {
        let hands_over = eval
            .head_name(body)
            .filter(|_| eval.sig.has_interval())
            .is_some_and(|head| group.get(&head) > group.get(&function) && is_with(eval, head));
        let parts: Vec<Term> = if hands_over { eval.children(body).collect() } else { vec![body] };
        mentioned(eval, group, parts).is_empty()
    };
    let is_base: Vec<bool> = bodies.into_iter().map(is_base).collect();
    let Some(tree) = eval.sig.get(function).function().and_then(|it| it.tree.as_ref()) else {
        return Tree::Absurd(None);
    };
    tree.map(&mut |node| match node {
        Tree::Leaf { body, .. } if is_base.get(body as usize) != Some(&true) => Tree::Absurd(None),
        node => node,
    })
}

impl<'a> Collector<'_, 'a> {
    fn clause(&mut self, caller: usize, clause: &Clause<'a>, masks: Option<&mut Masks>) {
        let Some(body) = clause.body.filter(|&body| self.is_recursive(body)) else { return };
        let (context, _) = self.eval.open_pis(clause.context, clause.ty, u32::MAX);
        let extra = &self.eval.variables(context.len())[clause.context.len() as usize..];
        let body = self.eval.zonk(body);
        let mut body = self.eval.apply(body, extra);
        if self.effort == Effort::Reducing {
            body = inline::everywhere(self.eval, self.places, &mut Default::default(), body);
        }
        let budget = if self.effort == Effort::IgnoringDots { 0 } else { DOT_BUDGET };
        let mut reducts = Reducts::default();
        let mut shapes: Vec<Shape<'a>> =
            clause.patterns.iter().map(|pattern| Shape::new(self.eval, pattern, budget, &mut reducts)).collect();
        shapes.extend((clause.context.len()..context.len()).map(|level| Shape::Var(level, &[])));
        let is_guarded = masks.is_none_or(|masks| self.mask(masks, (context, &clause.patterns), &mut shapes));
        let position = if is_guarded { Position::Guarded } else { Position::Unguarded };
        let first = self.calls.len();
        self.walk(caller, context, (&shapes, &reducts), vec![(body, position)]);
        let under =
            clause.patterns.iter().find_map(|it| if let Pattern::Proj(field) = it { Some(*field) } else { None });
        self.calls[first..].iter_mut().for_each(|call| call.under = under);
    }

    /// Says whether the clause's copatterns guard.
    fn mask(&mut self, masks: &mut Masks, clause: (Context<'a>, &[Pattern]), shapes: &mut [Shape<'a>]) -> bool {
        if self.effort != Effort::CountingTransports {
            return masks.apply(self.eval, clause, shapes);
        }
        let mover = sole_mover(self.eval, clause.1);
        for (place, shape) in shapes.iter_mut().enumerate() {
            if !masks.is_inductive(place) || !mover.is_ok_and(|mover| mover.is_none_or(|mover| mover == place)) {
                *shape = Shape::Masked;
            }
        }
        false
    }

    /// The calls in the types that a function runs. Its arguments are variables there, masked if any clause masks them.
    fn transport(&mut self, caller: usize, member: &Member<'a>, types: &[Term]) {
        let [own, others @ ..] = types else { return };
        let (context, target) = self.eval.open_pis(Context::EMPTY, *own, u32::MAX);
        let mut shapes: Vec<Shape<'a>> = (0..context.len()).map(|level| Shape::Var(level, &[])).collect();
        let (mut masks, reducts) = (Masks::new(self.eval, member.def, self.reading), &mut Reducts::default());
        let mut movers = Vec::new();
        for Clause { context, patterns, .. } in &member.clauses {
            let mut written: Vec<_> =
                patterns.iter().map(|it| Shape::new(self.eval, it, DOT_BUDGET, reducts)).collect();
            self.mask(&mut masks, (*context, patterns), &mut written);
            shapes.iter_mut().zip(written).filter(|it| it.1.has_mask()).for_each(|it| *it.0 = Shape::Masked);
            movers.push(sole_mover(self.eval, patterns));
        }
        let mut path = None;
        if self.effort == Effort::CountingTransports {
            shapes.fill_with(|| Shape::Masked);
            movers.dedup();
            // Each transport is then in this argument, and the indices that it goes through are parts of it.
            if let [Ok(Some(mover))] = movers[..]
                && mover < shapes.len()
                && !moves_unseen(self.eval, member, true)
            {
                path = Some((mover, indices_of(self.eval, context.get(mover as u32).ty)));
            }
        }
        let mut roots: Vec<Term> = context.variables_from(0).into_iter().map(|it| it.ty).collect();
        if let Some(mover) = general_mover(self.eval, member)
            && self.eval.head_name(roots[mover]).is_some_and(|head| parameter_count(self.eval, head).is_some())
        {
            let ty = roots.swap_remove(mover);
            roots.extend(self.eval.children(ty));
        }
        let roots = roots.into_iter().chain([target]).chain(others.iter().copied());
        let (roots, first) = (roots.map(|ty| (self.eval.zonk(ty), Position::Unguarded)).collect(), self.calls.len());
        self.walk(caller, context, (&shapes, &Reducts::default()), roots);
        self.calls[first..].iter_mut().for_each(|call| call.is_by_transport = true);
        let Some((mover, indices)) = path else { return };
        for call in &mut self.calls[first..] {
            for (to, elim) in self.eval.elims_of(call.term).iter().enumerate() {
                if elim.argument().and_then(|it| self.eval.as_var(it)).is_some_and(|level| indices.contains(&level)) {
                    call.matrix.add_descent(mover, to);
                }
            }
        }
    }

    fn walk(
        &mut self,
        caller: usize,
        context: Context<'a>,
        (shapes, reducts): (&[Shape<'a>], &Reducts),
        mut stack: Vec<(Term, Position)>,
    ) {
        let bounds = sizes::bounds(self.eval, context, shapes);
        let mut seen = FxHashSet::default();
        let call =
            |callee, matrix, term| Call { caller, callee, matrix, context, term, is_by_transport: false, under: None };
        while let Some((term, position)) = stack.pop() {
            self.eval.stats.count(Counter::CheckSteps);
            let inside = match self.eval.node(term) {
                Node::Meta(..) => continue,
                // The ends of a path come of its type. What builds the path calls them, be it a function or a constructor.
                Node::Point(at, ..) => {
                    stack.push((at, Position::Unguarded));
                    continue;
                }
                // At its ends, a path constructor is something that may take its arguments apart.
                Node::Con(def, spine)
                    if let Some(info) = self.eval.sig.get(def).constructor().filter(|it| it.is_path) =>
                {
                    if transports::hides_parameters(self.eval, def) {
                        for point in
                            self.eval.children(term).filter(|&it| matches!(self.eval.node(it), Node::Point(..)))
                        {
                            let ends = self.eval.children(point).map(|end| (end, Position::Unguarded));
                            stack.extend(ends.filter(|&item| seen.insert(item)));
                        }
                    }
                    if let Some(&callee) = self.places.get(&def) {
                        // Nothing is known of the parameters, as nothing is of a type.
                        let mut elims = Elims::from_elem(Term::SET.into(), info.parameters as usize);
                        elims.extend_from_slice(self.eval.elims(spine));
                        let matrix = self.matrix(shapes, (&bounds, reducts), &elims, Position::Unguarded);
                        self.calls.push(call(callee, matrix, term));
                    }
                    Position::Unguarded
                }
                Node::Con(..) | Node::Lam(..) | Node::Pi(..) | Node::Irrelevant(_) => position,
                Node::Def(def, _) if self.is_type && parameter_count(self.eval, def).is_some() => Position::Unguarded,
                Node::Def(def, spine) if let Some(&callee) = self.places.get(&def) => {
                    let elims = self.eval.elims(spine);
                    let mut dropped = Vec::new();
                    if let Some(result) = self.base_case(def, callee, elims, &mut dropped) {
                        // Two partial elements may be equal only for want of a proof of false, so none is forgotten.
                        dropped.retain(|_| self.eval.sig.has_interval());
                        stack.extend(dropped.into_iter().map(|term| (term, Position::Unguarded)));
                        stack.push((result, position));
                        continue;
                    }
                    let elims = self.as_compared(def, elims);
                    let matrix = self.matrix(shapes, (&bounds, reducts), &elims, position);
                    self.calls.push(call(callee, matrix, term));
                    Position::Unguarded
                }
                _ => Position::Unguarded,
            };
            let children = self.eval.children(term).filter(|&child| self.eval.as_var(child).is_none());
            stack.extend(children.map(|child| (child, inside)).filter(|&item| seen.insert(item)));
        }
    }

    fn is_recursive(&mut self, term: Term) -> bool {
        !mentioned(self.eval, self.places, [term]).is_empty()
    }

    /// The arguments of a call. Some are reduced as far as their constructors go, as dot patterns are, if it is safe to
    /// compute that: the subjects of a `with`, the fields of calls, and the hidden arguments that are inferred after a
    /// `with`, where Agda's types are in normal form.
    fn as_compared(&mut self, callee: Def, elims: &[Elim]) -> Elims {
        let mut elims = Elims::from_slice(elims);
        let is_with = is_with(self.eval, callee);
        if self.effort != Effort::Reducing {
            return elims;
        }
        let ty = self.eval.type_of_def(callee);
        let (own, _) = self.eval.open_pis(Context::EMPTY, ty, elims.len() as u32);
        for (level, elim) in (0..).zip(&mut elims) {
            let is_hidden = self.is_after_with && level < own.len() && own.get(level).binder.hiding == Hiding::Hidden;
            if let Some(argument) = elim.argument()
                && (is_with || is_hidden || self.eval.elims_of(argument).iter().any(|elim| elim.field().is_some()))
                && mentioned(self.eval, self.doubtful, [argument]).is_empty()
            {
                *elim =
                    self.eval.normalise_where(argument, |node| matches!(node, Node::Con(..) | Node::Lam(..))).into();
            }
        }
        elims
    }

    /// What a call gives if it selects a clause without recursion. `dropped` gets the arguments with calls that it loses.
    fn base_case(&mut self, def: Def, callee: usize, elims: &[Elim], dropped: &mut Vec<Term>) -> Option<Term> {
        let tree = self.base_cases.get(callee)?;
        // Matching must not run the functions in question, so an argument that calls one is held back as a variable.
        let elims: Elims = elims.iter().map(|&elim| nested!(self.eval, self.as_base_case(elim, dropped))).collect();
        let mut held_back = Elims::new();
        let start = elims.iter().filter_map(|elim| elim.argument()).map(|it| self.eval.top(it)).max().unwrap_or(0);
        let mut harmless = elims;
        for elim in &mut harmless {
            if elim.argument().is_some_and(|argument| self.is_recursive(argument)) {
                held_back.push(*elim);
                *elim = self.eval.var(start + held_back.len() as u32 - 1).into();
            }
        }
        let result = self.eval.run_tree(def, tree, &harmless).ok()?;
        let values = [self.eval.variables(start), &held_back].concat();
        let result = self.eval.zonk(result);
        let mut is_kept = vec![false; held_back.len()];
        self.eval.visit_levels([result], start, &mut |level| is_kept[(level - start) as usize] = true);
        dropped.extend(held_back.iter().zip(is_kept).filter(|it| !it.1).map(|it| it.0.term()));
        Some(self.eval.substitute(result, &values))
    }

    /// An argument that is such a call itself, as its result.
    fn as_base_case(&mut self, elim: Elim, dropped: &mut Vec<Term>) -> Elim {
        let Some(Node::Def(def, spine)) = elim.argument().map(|argument| self.eval.node(argument)) else { return elim };
        let result =
            self.places.get(&def).and_then(|&callee| self.base_case(def, callee, self.eval.elims(spine), dropped));
        result.map_or(elim, Elim::from)
    }

    fn matrix(
        &mut self,
        shapes: &[Shape<'a>],
        facts: (&Bounds, &Reducts),
        elims: &[Elim],
        position: Position,
    ) -> Matrix {
        let mut entries = Vec::new();
        if position == Position::Guarded && self.eval.options.guardedness {
            let defined =
                shapes.iter().filter_map(|shape| if let Shape::Proj(field) = shape { Some(*field) } else { None });
            let depth = self.observations(defined) - self.observations(elims.iter().filter_map(|elim| elim.field()));
            entries.extend(Cutoff::new(self.eval.options.termination_depth).apply(depth).map(|depth| (0, 0, depth)));
        }
        let measures = if self.effort == Effort::AsWritten { &Measure::ALL[..1] } else { &Measure::ALL };
        for &measure in measures {
            let mut order = Order::new(self.eval, measure, facts);
            for (to, elim) in elims.iter().copied().enumerate() {
                for (from, shape) in shapes.iter().enumerate() {
                    let places = (measure.place(from), measure.place(to));
                    entries.extend(order.compare(elim, shape).map(|descent| (places.0, places.1, descent)));
                }
            }
        }
        self.eval.stats.add(Counter::CheckSteps, entries.len() as u64);
        Matrix::new(entries)
    }

    /// The number of fields that lead back to their own coinductive record.
    fn observations(&self, fields: impl Iterator<Item = Def>) -> i32 {
        let is_recursive = |field| self.eval.sig.get(field).field().is_some_and(|info| info.recursive);
        fields.filter(|&field| is_recursive(field) && is_coinductive(record_of(self.eval, field))).count() as i32
    }
}
