//! The sort of a hole in the type of a `variable`, as in `variable x : _`.
//!
//! The hole is generalised, but Agda does not generalise its sort: all uses share one, which the first must determine.
//! Here the sort's level is a nested variable like any other, and each use is held to the same value for it.

use crate::diagnostic::{Fallible, Span, Warning};
use crate::elab::Elab;
use crate::scope::ast::QName;
use crate::term::{Binder, Elim, Level, Meta, Term};
use crate::unify::{MetaKind, Unifier};

pub(crate) struct OpenSort {
    variable: QName,
    /// Of its level, among the nested variables.
    place: u32,
    span: Span,
    level: Option<KnownLevel>,
}

impl OpenSort {
    /// The hole, if no use has determined its sort.
    pub(crate) fn unsolved(&self) -> Option<Span> {
        self.level.is_none().then_some(self.span)
    }
}

/// A maximum of a constant and of module parameters with offsets. It has no handles, so it outlives a declaration.
#[derive(Clone)]
struct KnownLevel {
    constant: u32,
    parameters: Vec<(u32, u32)>,
}

/// The level that one type gives to an open sort, by its index in [`Elab::open_sorts`].
pub(super) type SortUse = (usize, Term);

impl Elab<'_> {
    /// The open sort whose level is the nested variable at `place` of `variable`.
    pub(super) fn open_sort_at(&self, variable: QName, place: u32) -> Option<usize> {
        self.open_sorts.iter().position(|open| (open.variable, open.place) == (variable, place))
    }

    /// Gives a small sort to each type hole from number `start` on that has none. Returns the metas of their levels.
    pub(super) fn give_sorts(&mut self, start: u32) -> Vec<(Meta, Span)> {
        let mut levels = Vec::new();
        for meta in self.solver.unsolved_from(start) {
            let info = self.solver.meta_info(meta);
            if info.ty == Term::ANY_SORT && info.kind == MetaKind::Hole && !self.view().is_solved(meta) {
                let sort = self.any_small_sort(info.context);
                let sorted = self.solver.hole(info.context, sort, info.usage);
                self.solver.solve(meta, sorted);
                levels.extend(self.eval().metas_of(sort).into_iter().map(|level| (level, info.span)));
            }
        }
        levels
    }

    /// `nested` lists what the variable's type is generalised over.
    pub(super) fn note_open_sorts(&mut self, variable: QName, levels: &[(Meta, Span)], nested: &[(Meta, Binder)]) {
        for (place, &(meta, _)) in (0..).zip(nested) {
            for &(_, span) in levels.iter().filter(|&&(level, _)| level == meta) {
                let message = "the sort of this hole is not generalised: all uses of the variable share one";
                self.warn(Warning::CantGeneralizeOverSorts, span, message);
                self.open_sorts.push(OpenSort { variable, place, span, level: None });
            }
        }
    }

    /// The level of an open sort, if a use has determined it, for these values of its module's parameters.
    pub(super) fn known_level(&mut self, open: usize, parameters: &[Elim]) -> Option<Term> {
        let known = self.open_sorts[open].level.clone()?;
        let mut level = Level { constant: known.constant, ..Level::default() };
        for (parameter, offset) in known.parameters {
            self.view().join_level(&mut level, parameters.get(parameter as usize)?.term(), offset);
        }
        Some(self.eval().level(&level))
    }

    /// Takes note of the levels that a type has determined. Returns a sort that it has not, if there is one.
    pub(super) fn learn_sorts(&mut self, uses: &[SortUse]) -> Option<usize> {
        let mut undetermined = None;
        for &(open, level) in uses {
            let (view, in_scope) =
                (self.eval().level_view(level), self.sig().lookup(self.open_sorts[open].variable).context_len);
            let parameters = view.atoms.iter().map(|&(atom, offset)| {
                self.view().as_var(atom).filter(|&variable| variable < in_scope).map(|parameter| (parameter, offset))
            });
            match parameters.collect() {
                Some(parameters) => {
                    self.open_sorts[open].level = Some(KnownLevel { constant: view.constant, parameters });
                }
                None => undetermined = undetermined.or(Some(open)),
            }
        }
        undetermined
    }

    /// As [`Elab::learn_sorts`], for a signature, which has to determine them all.
    pub(super) fn fix_sorts(&mut self, uses: &[SortUse]) -> Fallible<()> {
        let Some(open) = self.learn_sorts(uses) else { return Ok(()) };
        let name = self.sig().lookup(self.open_sorts[open].variable).name;
        let message = format!("the type of the variable `{name}` has a hole whose sort this does not determine");
        Err(self.error("unsolved-meta", message))
    }
}
