//! Rules that no option of Agda relaxes, and a dialect may.

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Relaxations {
    /// A meta may be solved until the end of the file, and matching may use one of a signature.
    pub(crate) metas_stay_open: bool,
    /// A type that nothing determines becomes a function type if it is applied, and a sort becomes `Set`.
    pub(crate) guessed_types: bool,
    /// Clauses that form no complete case tree are tried in turn.
    pub(crate) sequential_clauses: bool,
    /// No analysis of a mutual block is run: neither termination nor positivity.
    pub(crate) no_analyses: bool,
    /// Recursive records too.
    pub(crate) eta_for_all_records: bool,
    /// Every `Setᵢ` is `Set`.
    pub(crate) one_universe: bool,
    /// The definition of a type may bind more or fewer parameters than its signature sets apart.
    pub(crate) loose_parameters: bool,
}

impl Relaxations {
    pub(crate) const ALL: Relaxations = Relaxations {
        metas_stay_open: true,
        guessed_types: true,
        sequential_clauses: true,
        no_analyses: true,
        eta_for_all_records: true,
        one_universe: true,
        loose_parameters: true,
    };
}
