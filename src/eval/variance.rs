//! How a type former follows the order on each of its arguments, for comparison with a direction.

use smallvec::SmallVec;

use super::Eval;
use crate::term::attribute::Occurrence;
use crate::term::definition::Kind;
use crate::term::{Context, Def, Term};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Variance {
    /// The arguments must be equal.
    Fixed,
    Rising,
    Falling,
    /// The argument does not matter.
    Free,
}

pub(crate) type Variances = SmallVec<[Variance; 8]>;

impl Variance {
    /// That of a position inside another.
    pub(crate) fn within(self, outer: Variance) -> Variance {
        match (outer, self) {
            (Variance::Free, _) | (_, Variance::Free) => Variance::Free,
            (Variance::Fixed, _) | (_, Variance::Fixed) => Variance::Fixed,
            _ if outer == self => Variance::Rising,
            _ => Variance::Falling,
        }
    }
}

impl Eval<'_> {
    /// For each argument of a definition. Those past the end are `Fixed`.
    ///
    /// It is read from how the argument occurs. But an argument that the type of a later one mentions is fixed, or
    /// else the later ones would be compared at two types. A parameter that a type does not use still tells two
    /// types apart, unless it is a size.
    pub(crate) fn variances(&mut self, def: Def) -> Variances {
        let definition = self.sig.get(def);
        if !self.is_transparent(def) || definition.occurrences.iter().all(|&it| it == Occurrence::Mixed) {
            return Variances::new();
        }
        let key = (def, std::ptr::from_ref(definition).addr());
        if let Some(known) = self.cache.variances.get(&key) {
            return known.clone();
        }
        let ty = self.type_of_def(def);
        let ty = self.zonk(ty);
        let (context, rest) = self.open_pis(Context::EMPTY, ty, definition.occurrences.len() as u32);
        let is_type = matches!(definition.kind, Kind::Data(_) | Kind::Record(_));
        let mut variances = Variances::from_elem(Variance::Free, context.len() as usize);
        let fix_those_in = |eval: &mut Self, ty: Term, variances: &mut Variances| {
            eval.visit_levels([ty], 0, &mut |level| variances[level as usize] = Variance::Fixed);
        };
        fix_those_in(self, rest, &mut variances);
        for (level, variable) in context.iter_back() {
            let own = match definition.occurrences[level as usize] {
                _ if variances[level as usize] == Variance::Fixed => Variance::Fixed,
                Occurrence::Mixed => Variance::Fixed,
                Occurrence::Negative => Variance::Falling,
                Occurrence::Unused if !is_type || self.as_sizes(variable.ty).is_some() => Variance::Free,
                _ => Variance::Rising,
            };
            variances[level as usize] = own;
            if own != Variance::Free {
                fix_those_in(self, variable.ty, &mut variances);
            }
        }
        if !self.has_meta(ty) {
            self.cache.variances.insert(key, variances.clone());
        }
        variances
    }
}
