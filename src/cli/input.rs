//! The arguments that say what to check and how, shared by `check` and `profile`.

use std::num::NonZeroUsize;
use std::path::PathBuf;

use clap::{Args, ValueEnum, ValueHint};

use crate::driver::{Config, Dialect, Libraries, Report, Status};
use crate::limits::{Size, memory};
use crate::options::{Elaboration, Eta, Limits, Order, Settings};

const SEARCH: &str = "Finding modules";
const ENGINE: &str = "How the checker works";
const LIMITS: &str = "Limits";

pub(super) const AGDA_OPTIONS: &str = "\
Agda's language options (--safe, --without-K, --type-in-type, -W ...) are taken as Agda takes them.";

#[derive(Clone, Copy, ValueEnum)]
enum ElaborationArgument {
    /// Unify on the spot, and postpone only what blocks
    Eager,
    /// Give every subterm a meta and a constraint, as the paper does
    Paper,
}

#[derive(Clone, Copy, ValueEnum)]
enum EtaArgument {
    /// Expand only where a comparison needs it
    Lazy,
    /// Expand at every function and record type
    Naive,
}

#[derive(Args)]
pub(super) struct Input {
    /// Files or folders; with none, the library that the working folder is in
    #[arg(value_name = "PATH", value_hint = ValueHint::AnyPath)]
    paths: Vec<PathBuf>,
    /// Number of threads [default: one for each processor]
    #[arg(short, long, value_name = "N")]
    jobs: Option<NonZeroUsize>,
    /// Read the dialect of the paper's prototype
    #[arg(long)]
    tog: bool,
    /// Check this record, by its qualified name, as if it were declared no-eta-equality
    #[arg(long, value_name = "RECORD")]
    no_eta: Vec<String>,
    /// Accepted for Agda's sake: bantam neither reads nor writes interface files
    #[arg(long, alias = "local-interfaces", hide = true)]
    ignore_interfaces: bool,

    /// Look for imports in DIR
    #[arg(short, long = "include-path", value_name = "DIR", value_hint = ValueHint::DirPath, help_heading = SEARCH)]
    include: Vec<PathBuf>,
    /// Use an installed library
    #[arg(short, long, value_name = "NAME", help_heading = SEARCH)]
    library: Vec<String>,
    /// Read the list of installed libraries from FILE
    #[arg(long, value_name = "FILE", help_heading = SEARCH)]
    library_file: Option<PathBuf>,
    /// Read no library file
    #[arg(long, help_heading = SEARCH)]
    no_libraries: bool,
    /// Do not use the libraries in the defaults file
    #[arg(long, help_heading = SEARCH)]
    no_default_libraries: bool,

    /// When constraints are solved
    #[arg(long, value_name = "MODE", default_value = "eager", help_heading = ENGINE)]
    elaborate: ElaborationArgument,
    /// When terms are η-expanded
    #[arg(long, value_name = "MODE", default_value = "lazy", help_heading = ENGINE)]
    eta: EtaArgument,
    /// Steps in one declaration after which naive η goes on lazily
    #[arg(long, value_name = "N", default_value_t = Settings::default().eta_budget, help_heading = ENGINE)]
    eta_budget: u64,
    /// Has no effect: the kernel always checks every definition
    #[arg(long, help_heading = ENGINE)]
    recheck: bool,
    /// Compute each weak head form anew
    #[arg(long, help_heading = ENGINE)]
    no_whnf_cache: bool,
    /// Unfold both sides before comparing them
    #[arg(long, help_heading = ENGINE)]
    no_lazy_unfolding: bool,
    /// Solve constraints in a random order
    #[arg(long, value_name = "SEED", help_heading = ENGINE)]
    shuffle_constraints: Option<u64>,

    /// Memory of the whole run, such as 2G [default: from the machine, the cgroup and ulimit]
    #[arg(long, value_name = "SIZE", help_heading = LIMITS)]
    max_memory: Option<Size>,
    /// Bytes in one source file
    #[arg(long, value_name = "N", default_value_t = Limits::default().file_size, help_heading = LIMITS)]
    max_file_size: u64,
    /// Depth of nested syntax, reduction or comparison
    #[arg(long, value_name = "N", default_value_t = Limits::default().nesting, help_heading = LIMITS)]
    max_nesting: u32,
    /// Reduction and comparison steps in one declaration
    #[arg(long, value_name = "N", default_value_t = Limits::default().steps, help_heading = LIMITS)]
    max_steps: u64,
    /// Nodes in one store of terms
    #[arg(long, value_name = "N", default_value_t = Limits::default().nodes, help_heading = LIMITS)]
    max_nodes: u32,
}

/// An accepted run says nothing about a record whose name was mistyped.
pub(super) fn check_no_eta(config: &Config, report: &Report) -> Result<(), String> {
    let is_declared = |name: &String| report.modules.iter().any(|module| module.no_eta_found.contains(name));
    match config.settings.no_eta.iter().find(|name| !is_declared(name)) {
        Some(name) if report.status() == Status::Ok => {
            Err(format!("--no-eta: nothing is named `{name}`; give the full name, as `bantam profile` shows it"))
        }
        _ => Ok(()),
    }
}

impl Input {
    /// Also sets the limit on memory, which belongs to the process.
    pub(super) fn into_config(self, flags: Vec<String>) -> Config {
        self.max_memory.into_iter().for_each(memory::set_limit);
        let settings = Settings {
            elaboration: match self.elaborate {
                ElaborationArgument::Eager => Elaboration::Eager,
                ElaborationArgument::Paper => Elaboration::Paper,
            },
            eta: match self.eta {
                EtaArgument::Lazy => Eta::Lazy,
                EtaArgument::Naive => Eta::Naive,
            },
            order: self.shuffle_constraints.map_or(Order::Oldest, Order::Shuffled),
            whnf_cache: !self.no_whnf_cache,
            lazy_unfolding: !self.no_lazy_unfolding,

            #[cfg(test)]
            audit_metas: false,
            eta_budget: self.eta_budget,
            no_eta: self.no_eta,
            limits: Limits {
                file_size: self.max_file_size,
                nesting: self.max_nesting,
                steps: self.max_steps,
                nodes: self.max_nodes,
            },
            trusted_program: crate::driver::executables::trusted_program,
            ..Settings::default()
        };
        Config {
            paths: self.paths,
            includes: self.include,
            libraries: match (self.no_libraries, self.no_default_libraries) {
                (true, _) => Libraries::None,
                (false, true) => Libraries::NoDefaults,
                (false, false) => Libraries::All,
            },
            library_names: self.library,
            library_file: self.library_file,
            flags,
            dialect: if self.tog { Dialect::Tog } else { Dialect::Agda },
            settings,
            jobs: self.jobs,
            ..Config::default()
        }
    }
}
