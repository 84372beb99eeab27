//! Which options go together: under `--safe`, across an import, and in this checker.

use super::flags::Flags;
use super::flags::Switch::*;

fn named(conditions: &[(bool, &'static str)]) -> Vec<&'static str> {
    conditions.iter().filter(|(holds, _)| *holds).map(|&(_, name)| name).collect()
}

impl Flags {
    /// The options that `--safe` forbids, if it is on.
    pub(crate) fn unsafe_options(&self) -> Vec<&'static str> {
        if !self.safe {
            return Vec::new();
        }
        named(&[
            (self.has(AllowUnsolvedMetas), "--allow-unsolved-metas"),
            (self.has(AllowIncompleteMatches), "--allow-incomplete-matches"),
            (!self.has(PositivityCheck), "--no-positivity-check"),
            (!self.has(TerminationCheck), "--no-termination-check"),
            (self.has(TypeInType), "--type-in-type"),
            (self.has(OmegaInOmega), "--omega-in-omega"),
            (self.has(SizedTypes), "--sized-types"),
            (self.has(InjectiveTypeConstructors), "--injective-type-constructors"),
            (self.has(IrrelevantProjections), "--irrelevant-projections"),
            (self.has(ExperimentalIrrelevance), "--experimental-irrelevance"),
            (self.has(Rewriting), "--rewriting"),
            (self.has(Cumulativity), "--cumulativity"),
            (self.has(AllowExec), "--allow-exec"),
            (!self.has(LoadPrimitives), "--no-load-primitives"),
            (self.cubical_compatible() && !self.without_k(), "--cubical-compatible together with --with-K"),
            // A transport can give a function of one polarity the type of another.
            (self.cubical.is_some() && self.has(Polarity), "--cubical together with --polarity"),
            (self.without_k() && self.has(FlatSplit), "--without-K together with --flat-split"),
            (self.without_k() && self.has(LargeIndices), "--without-K together with --large-indices"),
            (
                self.has(LargeIndices) && self.has(ForcedArgumentRecursion),
                "--large-indices together with --forced-argument-recursion",
            ),
        ])
    }

    /// The infective options of `imported` that this module lacks.
    pub(crate) fn missing_infective(&self, imported: &Flags) -> Vec<&'static str> {
        let lacks = |switch| imported.has(switch) && !self.has(switch);
        named(&[
            (imported.cubical.is_some() && self.cubical.is_none(), "--cubical"),
            (lacks(Guarded), "--guarded"),
            (lacks(Prop), "--prop"),
            (lacks(TwoLevel), "--two-level"),
            (lacks(Rewriting), "--rewriting"),
            (lacks(SizedTypes), "--sized-types"),
            (lacks(Guardedness), "--guardedness"),
            (lacks(FlatSplit), "--flat-split"),
            (lacks(Polarity), "--polarity"),
            (lacks(Cohesion), "--cohesion"),
            (lacks(Erasure), "--erasure"),
            (lacks(ErasedMatches), "--erased-matches"),
        ])
    }

    /// The coinfective options of this module that `imported` lacks.
    pub(crate) fn missing_coinfective(&self, imported: &Flags) -> Vec<&'static str> {
        let both_use_k = !self.without_k() && !imported.without_k() && !self.safe;
        named(&[
            (self.safe && !imported.safe, "--safe"),
            (self.without_k() && !imported.without_k(), "--without-K"),
            (self.cubical_compatible() && !imported.cubical_compatible() && !both_use_k, "--cubical-compatible"),
            (!self.has(UniversePolymorphism) && imported.has(UniversePolymorphism), "--no-universe-polymorphism"),
            (!self.has(Cumulativity) && imported.has(Cumulativity), "--no-cumulativity"),
            (self.has(LevelUniverse) && !imported.has(LevelUniverse), "--level-universe"),
        ])
    }
}
