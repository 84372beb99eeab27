//! What decides how a module is checked: Agda's language options and bantam's own settings.

mod consistency;
pub(crate) mod flags;
mod relaxations;
mod warnings;

pub(crate) use flags::Cubical;
pub(crate) use relaxations::Relaxations;
pub(crate) use warnings::Warnings;

/// Agda's language options, as they stand for one module.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Options {
    pub(crate) warnings: Warnings,
    /// The syntax and scoping of the paper's prototype. Only the front end asks.
    pub(crate) tog: bool,
    pub(crate) relaxed: Relaxations,
    pub(crate) safe: bool,
    pub(crate) allow_exec: bool,
    pub(crate) type_in_type: bool,
    pub(crate) omega_in_omega: bool,
    pub(crate) level_universe: bool,
    pub(crate) universe_polymorphism: bool,
    pub(crate) without_k: bool,
    pub(crate) large_indices: bool,
    pub(crate) auto_inline: bool,
    pub(crate) forcing: bool,
    pub(crate) forced_argument_recursion: bool,
    pub(crate) guardedness: bool,
    pub(crate) eta_equality: bool,
    pub(crate) copatterns: bool,
    pub(crate) pattern_matching: bool,
    pub(crate) termination_check: bool,
    pub(crate) termination_depth: u32,
    pub(crate) positivity_check: bool,
    pub(crate) allow_unsolved_metas: bool,
    pub(crate) allow_incomplete_matches: bool,
    pub(crate) infer_absurd_clauses: bool,
    pub(crate) irrelevant_projections: bool,
    pub(crate) erasure: bool,
    pub(crate) erased_matches: bool,
    pub(crate) erase_record_parameters: bool,
    pub(crate) cohesion: bool,
    pub(crate) flat_split: bool,
    pub(crate) polarity: bool,
    pub(crate) experimental_irrelevance: bool,
    pub(crate) guarded: bool,
    pub(crate) two_level: bool,
    pub(crate) cubical: Option<Cubical>,
    pub(crate) cubical_compatible: bool,

    pub(crate) injective_type_constructors: bool,
    pub(crate) lossy_unification: bool,
    pub(crate) require_unique_meta_solutions: bool,
    pub(crate) inversion_max_depth: u32,
    pub(crate) instance_search_depth: u32,
    pub(crate) backtracking_instance_search: bool,
    pub(crate) lazy_instances: bool,
    pub(crate) qualified_instances: bool,
    pub(crate) hidden_argument_puns: bool,
    pub(crate) import_sorts: bool,
    pub(crate) load_primitives: bool,
    pub(crate) rewriting: bool,
    pub(crate) confluence: Option<Confluence>,
    pub(crate) sized_types: bool,
    pub(crate) cumulativity: bool,
    pub(crate) prop: bool,
}

impl Options {
    #[inline(always)]
    pub(crate) fn is_cubical(&self) -> bool {
        self.cubical.is_some()
    }

    /// Whether a binder can have a quantity, a cohesion or a polarity.
    pub(crate) fn has_modalities(&self) -> bool {
        self.erasure || self.cohesion || self.polarity || self.guarded
    }
}

impl Options {
    /// Whether a term may be used at a larger type than its own.
    #[inline(always)]
    pub(crate) fn has_subtyping(&self) -> bool {
        self.sized_types || self.cumulativity
    }
}

impl Default for Options {
    fn default() -> Options {
        Options {
            warnings: Warnings::default(),
            tog: false,
            relaxed: Relaxations::default(),
            safe: false,
            allow_exec: false,
            type_in_type: false,
            omega_in_omega: false,
            level_universe: false,
            universe_polymorphism: true,
            without_k: false,
            large_indices: false,
            auto_inline: false,
            forcing: true,
            forced_argument_recursion: true,
            guardedness: false,
            eta_equality: true,
            copatterns: true,
            pattern_matching: true,
            termination_check: true,
            termination_depth: 1,
            positivity_check: true,
            allow_unsolved_metas: false,
            allow_incomplete_matches: false,
            infer_absurd_clauses: true,
            irrelevant_projections: false,
            erasure: false,
            erased_matches: false,
            erase_record_parameters: false,
            cohesion: false,
            flat_split: false,
            polarity: false,
            experimental_irrelevance: false,
            guarded: false,
            two_level: false,
            cubical: None,
            cubical_compatible: false,

            injective_type_constructors: false,
            lossy_unification: false,
            require_unique_meta_solutions: true,
            inversion_max_depth: 50,
            instance_search_depth: 500,
            backtracking_instance_search: false,
            lazy_instances: false,
            qualified_instances: true,
            hidden_argument_puns: false,
            import_sorts: true,
            load_primitives: true,
            rewriting: false,
            confluence: None,
            sized_types: false,
            cumulativity: false,
            prop: false,
        }
    }
}

/// What is demanded of rewrite rules that overlap.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Confluence {
    Local,
    Global,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Elaboration {
    #[default]
    Eager,
    Paper,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Eta {
    #[default]
    Lazy,
    Naive,
}

/// The order in which the solver takes constraints that are awake.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Order {
    #[default]
    Oldest,
    Shuffled(u64),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Limits {
    /// Bytes in one source file.
    pub(crate) file_size: u64,
    /// Depth of nested syntax, and of nested reduction or comparison.
    pub(crate) nesting: u32,
    /// Reduction and comparison steps in one top-level declaration.
    pub(crate) steps: u64,
    /// Nodes in one store.
    pub(crate) nodes: u32,
}

impl Default for Limits {
    fn default() -> Limits {
        Limits { file_size: 64 << 20, nesting: 4_000_000, steps: 1_000_000_000, nodes: 200_000_000 }
    }
}

/// How the checker works in a whole run. None of it but `no_eta` and `limits` may change a verdict.
#[derive(Clone, Debug)]
pub(crate) struct Settings {
    pub(crate) elaboration: Elaboration,
    pub(crate) eta: Eta,
    /// The steps of one declaration after which naive η gives way to lazy η.
    pub(crate) eta_budget: u64,
    pub(crate) order: Order,
    pub(crate) whnf_cache: bool,
    pub(crate) lazy_unfolding: bool,

    /// Has the kernel type every meta's solution and every stuck equation too.
    #[cfg(test)]
    pub(crate) audit_metas: bool,
    /// `-d elaborate`.
    pub(crate) trace_elaboration: bool,
    /// Qualified names of records to check as if declared `no-eta-equality` and `pattern`.
    pub(crate) no_eta: Vec<String>,
    /// Finds a program that `execTC` may run, by its name.
    pub(crate) trusted_program: fn(&str) -> Result<std::path::PathBuf, String>,
    pub(crate) limits: Limits,
}

impl Default for Settings {
    fn default() -> Settings {
        Settings {
            elaboration: Elaboration::default(),
            eta: Eta::default(),
            eta_budget: 1_000_000,
            order: Order::default(),
            whnf_cache: true,
            lazy_unfolding: true,

            #[cfg(test)]
            audit_metas: false,
            trace_elaboration: false,
            no_eta: Vec::new(),
            trusted_program: |name| Err(format!("`{name}` is not trusted")),
            limits: Limits::default(),
        }
    }
}
