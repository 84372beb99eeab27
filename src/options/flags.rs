//! Agda's option words, from the command line, a library file or a pragma, and what they add up to.

use super::{Confluence, Options, Warnings};
use crate::diagnostic::Warning;

macro_rules! switches {
    ($($variant:ident $name:literal $default:literal,)*) => {
        /// An option with the two forms `--name` and `--no-name`.
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub(super) enum Switch { $($variant),* }

        const SWITCHES: &[(Switch, &str, bool)] = &[$((Switch::$variant, $name, $default)),*];
    };
}

switches! {
    AllowExec "allow-exec" false,
    AllowIncompleteMatches "allow-incomplete-matches" false,
    AllowUnsolvedMetas "allow-unsolved-metas" false,
    AutoInline "auto-inline" false,
    BacktrackingInstanceSearch "backtracking-instance-search" false,
    Cohesion "cohesion" false,
    Copatterns "copatterns" true,
    Cumulativity "cumulativity" false,
    EraseRecordParameters "erase-record-parameters" false,
    ErasedMatches "erased-matches" true,
    Erasure "erasure" false,
    EtaEquality "eta-equality" true,
    ExperimentalIrrelevance "experimental-irrelevance" false,
    ExperimentalLazyInstances "experimental-lazy-instances" false,
    FlatSplit "flat-split" false,
    ForcedArgumentRecursion "forced-argument-recursion" true,
    Forcing "forcing" true,
    Guarded "guarded" false,
    Guardedness "guardedness" false,
    HiddenArgumentPuns "hidden-argument-puns" false,
    ImportSorts "import-sorts" true,
    InferAbsurdClauses "infer-absurd-clauses" true,
    InjectiveTypeConstructors "injective-type-constructors" false,
    IrrelevantProjections "irrelevant-projections" false,
    LargeIndices "large-indices" false,
    LevelUniverse "level-universe" false,
    LoadPrimitives "load-primitives" true,
    LossyUnification "lossy-unification" false,
    OmegaInOmega "omega-in-omega" false,
    PatternMatching "pattern-matching" true,
    Polarity "polarity" false,
    PositivityCheck "positivity-check" true,
    Prop "prop" false,
    QualifiedInstances "qualified-instances" true,
    RequireUniqueMetaSolutions "require-unique-meta-solutions" true,
    Rewriting "rewriting" false,
    SizedTypes "sized-types" false,
    TerminationCheck "termination-check" true,
    TwoLevel "two-level" false,
    TypeInType "type-in-type" false,
    UniversePolymorphism "universe-polymorphism" true,
}

/// Switches that change no verdict: they are about printing, editors, compilers or Agda's own speed.
const INERT_SWITCHES: &[&str] = &[
    "caching",
    "call-by-name",
    "count-clusters",
    "double-check",
    "fast-reduce",
    "keep-covering-clauses",
    "keep-pattern-variables",
    "main",
    "postfix-projections",
    "print-pattern-synonyms",
    "projection-like",
    "save-metas",
    "show-identity-substitutions",
    "show-implicit",
    "show-irrelevant",
    "unicode",
];

/// The topics of `--profile` that each divide the time in their own way, and so exclude each other.
fn is_timing(topic: &str) -> bool {
    matches!(topic, "internal" | "modules" | "definitions")
}

/// The topics of `--profile`.
pub(crate) const PROFILE_TOPICS: &[&str] = &[
    "all",
    "internal",
    "modules",
    "definitions",
    "sharing",
    "serialize",
    "constraints",
    "metas",
    "interactive",
    "conversion",
    "instances",
];

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Cubical {
    Full,
    Erased,
}

/// What an option does.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Action {
    Set(Switch, bool),
    /// The old name of a switch.
    Renamed(Switch),
    Inert,
    Safe,
    WithoutK(bool),
    CubicalCompatible,
    Cubical(Cubical),
    Confluence(Option<Confluence>),
    SyntacticEquality,
    TerminationDepth,
    InstanceSearchDepth,
    InversionMaxDepth,
    Verbose,
    Profile,
    Warning,
    ExactSplit(bool),
}

const OTHERS: &[(&str, Action)] = &[
    ("safe", Action::Safe),
    ("with-K", Action::WithoutK(false)),
    ("without-K", Action::WithoutK(true)),
    ("cubical-compatible", Action::CubicalCompatible),
    ("cubical", Action::Cubical(Cubical::Full)),
    ("erased-cubical", Action::Cubical(Cubical::Erased)),
    ("confluence-check", Action::Confluence(Some(Confluence::Global))),
    ("local-confluence-check", Action::Confluence(Some(Confluence::Local))),
    ("no-confluence-check", Action::Confluence(None)),
    ("no-syntactic-equality", Action::Inert),
    ("syntactic-equality", Action::SyntacticEquality),
    ("termination-depth", Action::TerminationDepth),
    ("instance-search-depth", Action::InstanceSearchDepth),
    ("inversion-max-depth", Action::InversionMaxDepth),
    ("verbose", Action::Verbose),
    ("profile", Action::Profile),
    ("warning", Action::Warning),
    ("exact-split", Action::ExactSplit(true)),
    ("no-exact-split", Action::ExactSplit(false)),
    ("experimental-lossy-unification", Action::Renamed(Switch::LossyUnification)),
    ("overlapping-instances", Action::Renamed(Switch::BacktrackingInstanceSearch)),
];

impl Action {
    fn needs_value(self) -> bool {
        use Action::*;
        matches!(self, TerminationDepth | InstanceSearchDepth | InversionMaxDepth | Verbose | Profile | Warning)
    }
}

/// Every long option, as a prefix and a stem.
fn long_options() -> impl Iterator<Item = (&'static str, &'static str, Action)> {
    let switches = SWITCHES.iter().flat_map(|&(switch, name, _)| {
        [("", name, Action::Set(switch, true)), ("no-", name, Action::Set(switch, false))]
    });
    let inert = INERT_SWITCHES.iter().flat_map(|&name| [("", name, Action::Inert), ("no-", name, Action::Inert)]);
    OTHERS.iter().map(|&(name, action)| ("", name, action)).chain(switches).chain(inert)
}

fn exactly(name: &str) -> Option<Action> {
    long_options().find(|(prefix, stem, _)| name.strip_prefix(prefix) == Some(stem)).map(|(.., action)| action)
}

/// Like Agda, takes any unambiguous beginning of an option's name.
fn look_up(name: &str) -> Result<Action, String> {
    if let Some(action) = exactly(name) {
        return Ok(action);
    }
    let all: Vec<_> = long_options().map(|(prefix, stem, action)| (format!("{prefix}{stem}"), action)).collect();
    let mut matching = all.iter().filter(|(full, _)| full.starts_with(name));
    match (matching.next(), matching.next()) {
        (Some(&(_, action)), None) => Ok(action),
        (Some((first, _)), Some((second, _))) => Err(format!("`--{name}` could mean `--{first}` or `--{second}`")),
        _ => match all.iter().map(|(full, _)| (strsim::damerau_levenshtein(full, name), full)).min() {
            Some((..=2, near)) => Err(format!("there is no option `--{name}`; did you mean `--{near}`?")),
            _ => Err(format!("there is no option `--{name}`")),
        },
    }
}

/// If `word` is one of Agda's options, spelt in full: how many words it takes up.
pub(crate) fn extent(word: &str) -> Option<usize> {
    if let Some(long) = word.strip_prefix("--") {
        let (name, value) = split_value(long);
        return exactly(name).map(|action| 1 + usize::from(action.needs_value() && value.is_none()));
    }
    (word.starts_with("-W") || word.starts_with("-v")).then(|| 1 + usize::from(word.len() == 2))
}

fn split_value(option: &str) -> (&str, Option<&str>) {
    option.split_once('=').map_or((option, None), |(name, value)| (name, Some(value)))
}

/// The options given so far. What was not given stays open, since its default may depend on others.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Flags {
    switches: [Option<bool>; SWITCHES.len()],
    pub(super) safe: bool,
    pub(super) cubical: Option<Cubical>,
    without_k: Option<bool>,
    cubical_compatible: bool,
    confluence: Option<Confluence>,
    termination_depth: Option<u32>,
    instance_search_depth: Option<u32>,
    inversion_max_depth: Option<u32>,
    warnings: Warnings,
    /// Warnings about the words so far, for the caller to take and place.
    pub(crate) complaints: Vec<(Warning, String)>,
    pub(crate) profile_topics: Vec<&'static str>,
}

impl Default for Flags {
    fn default() -> Flags {
        Flags {
            switches: [None; SWITCHES.len()],
            safe: false,
            cubical: None,
            without_k: None,
            cubical_compatible: false,
            confluence: None,
            termination_depth: None,
            instance_search_depth: None,
            inversion_max_depth: None,
            warnings: Warnings::default(),
            complaints: Vec::new(),
            profile_topics: Vec::new(),
        }
    }
}

impl Flags {
    /// Applies the words of one pragma, `flags` field or command line, in order.
    pub(crate) fn apply<'a>(&mut self, words: impl IntoIterator<Item = &'a str>) -> Result<(), String> {
        let (mut words, known) = (words.into_iter(), self.conflicts());
        while let Some(word) = words.next() {
            let attached = || word.get(2..).filter(|value| !value.is_empty());
            let (action, mut value) = match word.get(..2) {
                Some("--") if word.len() == 2 => continue,
                Some("--") => {
                    let (name, value) = split_value(&word[2..]);
                    (look_up(name)?, value)
                }
                Some("-W") => (Action::Warning, attached()),
                Some("-v") => (Action::Verbose, attached()),
                _ => return Err(format!("`{word}` is not an option that can be given here")),
            };
            if action.needs_value() {
                value = Some(value.or_else(|| words.next()).ok_or_else(|| format!("`{word}` needs a value"))?);
            } else if value.is_some() && action != Action::SyntacticEquality {
                return Err(format!("`{}` takes no value", split_value(word).0));
            }
            self.perform(action, value).map_err(|wanted| format!("`{}` needs {wanted}", split_value(word).0))?;
        }
        let new = self.conflicts().into_iter().filter(|conflict| !known.contains(conflict));
        self.complaints.extend(new.map(|message| (Warning::ConflictingPragmaOptions, message)));
        Ok(())
    }

    /// The switches that are turned off by name, and on by another's implication, or the other way round.
    fn conflicts(&self) -> Vec<String> {
        use Switch::*;
        const IMPLICATIONS: [[(Switch, bool); 2]; 5] = [
            [(EraseRecordParameters, true), (Erasure, true)],
            [(ErasedMatches, true), (Erasure, true)],
            [(FlatSplit, true), (Cohesion, true)],
            [(LoadPrimitives, false), (ImportSorts, false)],
            [(LossyUnification, true), (RequireUniqueMetaSolutions, false)],
        ];
        let is_given = |switch: Switch, on: bool| self.switches[switch as usize] == Some(on);
        let spelt =
            |switch: Switch, on: bool| format!("--{}{}", if on { "" } else { "no-" }, SWITCHES[switch as usize].1);
        let conflict = |&[(cause, is_on), (effect, implied)]: &[(Switch, bool); 2]| {
            (is_given(cause, is_on) && is_given(effect, !implied))
                .then(|| format!("`{}` overrides `{}`", spelt(cause, is_on), spelt(effect, !implied)))
        };
        IMPLICATIONS.iter().filter_map(conflict).collect()
    }

    /// Fails with what the value should have been.
    fn perform(&mut self, action: Action, value: Option<&str>) -> Result<(), String> {
        let text = value.unwrap_or_default();
        let number = || text.parse::<u32>().map_err(|_| format!("a whole number, not `{text}`"));
        match action {
            Action::Set(switch, on) => self.switches[switch as usize] = Some(on),
            Action::Renamed(switch) => {
                self.switches[switch as usize] = Some(true);
                let message = format!("this option is now named `--{}`", SWITCHES[switch as usize].1);
                self.complaints.push((Warning::OptionRenamed, message));
            }
            Action::Inert => {}
            Action::Confluence(check) => self.confluence = check,
            Action::Safe => self.safe = true,
            Action::WithoutK(on) => self.without_k = Some(on),
            Action::CubicalCompatible => self.cubical_compatible = true,
            Action::Cubical(variant) => self.cubical = Some(variant),
            Action::SyntacticEquality if value.is_none() => {}
            Action::SyntacticEquality => _ = number()?,
            Action::TerminationDepth if number()? == 0 => return Err("a depth of at least 1".to_owned()),
            Action::TerminationDepth => self.termination_depth = Some(number()?),
            Action::InstanceSearchDepth => self.instance_search_depth = Some(number()?),
            Action::InversionMaxDepth => self.inversion_max_depth = Some(number()?),
            Action::Verbose if text.rsplit([':', '.']).next().is_some_and(|level| level.parse::<i64>().is_ok()) => {}
            Action::Verbose => return Err("a value of the form `x.y.z:N` or `N`".to_owned()),
            Action::Profile => match PROFILE_TOPICS.iter().find(|&&topic| topic == text) {
                Some(topic)
                    if self
                        .profile_topics
                        .iter()
                        .any(|other| is_timing(other) && is_timing(topic) && other != topic) =>
                {
                    return Err("only one of `internal`, `modules` and `definitions`".to_owned());
                }
                Some(topic) => self.profile_topics.push(topic),
                None => return Err(format!("one of {}", PROFILE_TOPICS.join(", "))),
            },
            Action::Warning => {
                self.complaints.extend(self.warnings.apply(text).err().map(|text| (Warning::WarningProblem, text)));
            }
            Action::ExactSplit(on) => self.warnings.set_exact_split(on),
        }
        Ok(())
    }

    /// Whether a switch is on, given or implied.
    pub(super) fn has(&self, switch: Switch) -> bool {
        use Switch::*;
        let given = self.switches[switch as usize];
        let plain = given.unwrap_or(SWITCHES[switch as usize].2);
        match switch {
            Cohesion => plain || self.has(FlatSplit),
            Erasure => plain || self.has(EraseRecordParameters) || self.switches[ErasedMatches as usize] == Some(true),
            ErasedMatches => given.unwrap_or(!self.without_k()) && self.has(Erasure),
            ImportSorts => plain && self.has(LoadPrimitives),
            RequireUniqueMetaSolutions => plain && !self.has(LossyUnification),
            TwoLevel => given.unwrap_or(self.cubical.is_some()),
            _ => plain,
        }
    }

    pub(super) fn cubical_compatible(&self) -> bool {
        self.cubical_compatible || self.cubical.is_some()
    }

    pub(super) fn without_k(&self) -> bool {
        self.without_k.unwrap_or(self.cubical_compatible())
    }

    pub(crate) fn options(&self) -> Options {
        use Switch::*;
        let default = Options::default();
        Options {
            warnings: self.warnings,
            tog: false,
            relaxed: default.relaxed,
            safe: self.safe,
            allow_exec: self.has(AllowExec),
            lazy_instances: self.has(ExperimentalLazyInstances),
            type_in_type: self.has(TypeInType),
            omega_in_omega: self.has(OmegaInOmega),
            level_universe: self.has(LevelUniverse),
            universe_polymorphism: self.has(UniversePolymorphism),
            without_k: self.without_k(),
            large_indices: self.has(LargeIndices),
            auto_inline: self.has(AutoInline),
            forcing: self.has(Forcing),
            forced_argument_recursion: self.has(ForcedArgumentRecursion),
            guardedness: self.has(Guardedness),
            eta_equality: self.has(EtaEquality),
            copatterns: self.has(Copatterns),
            pattern_matching: self.has(PatternMatching),
            termination_check: self.has(TerminationCheck),
            termination_depth: self.termination_depth.unwrap_or(default.termination_depth),
            positivity_check: self.has(PositivityCheck),
            allow_unsolved_metas: self.has(AllowUnsolvedMetas),
            allow_incomplete_matches: self.has(AllowIncompleteMatches),
            infer_absurd_clauses: self.has(InferAbsurdClauses),
            irrelevant_projections: self.has(IrrelevantProjections),
            erasure: self.has(Erasure),
            erased_matches: self.has(ErasedMatches),
            erase_record_parameters: self.has(EraseRecordParameters),
            cohesion: self.has(Cohesion),
            flat_split: self.has(FlatSplit),
            polarity: self.has(Polarity),
            experimental_irrelevance: self.has(ExperimentalIrrelevance),
            guarded: self.has(Guarded),
            two_level: self.has(TwoLevel),
            cubical: self.cubical,
            cubical_compatible: self.cubical_compatible(),

            injective_type_constructors: self.has(InjectiveTypeConstructors),
            lossy_unification: self.has(LossyUnification),
            require_unique_meta_solutions: self.has(RequireUniqueMetaSolutions),
            inversion_max_depth: self.inversion_max_depth.unwrap_or(default.inversion_max_depth),
            instance_search_depth: self.instance_search_depth.unwrap_or(default.instance_search_depth),
            backtracking_instance_search: self.has(BacktrackingInstanceSearch),
            qualified_instances: self.has(QualifiedInstances),
            hidden_argument_puns: self.has(HiddenArgumentPuns),
            import_sorts: self.has(ImportSorts),
            load_primitives: self.has(LoadPrimitives),
            rewriting: self.has(Rewriting),
            confluence: self.confluence,
            sized_types: self.has(SizedTypes),
            cumulativity: self.has(Cumulativity),
            prop: self.has(Prop),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn options(words: &str) -> Result<Options, String> {
        let mut flags = Flags::default();
        flags.apply(words.split_whitespace()).map(|()| flags.options())
    }

    #[test]
    fn no_words_give_the_defaults() {
        assert_eq!(options(""), Ok(Options::default()));
    }

    #[test]
    fn an_explicit_option_beats_an_implied_one_in_either_order() {
        assert!(options("--cubical-compatible").unwrap().without_k);
        assert!(!options("--with-K --cubical-compatible").unwrap().without_k);
        assert!(!options("--cubical-compatible --with-K").unwrap().without_k);
    }

    #[test]
    fn values_may_be_attached_or_follow() {
        assert_eq!(options("-v tc:10 --termination-depth 3").unwrap().termination_depth, 3);
        assert_eq!(options("-Wall --termination-depth=2").unwrap().termination_depth, 2);
    }

    #[test]
    fn bad_words_are_explained() {
        assert!(options("--withuot-K").unwrap_err().contains("did you mean `--without-K`"));
        assert!(options("--with").unwrap_err().contains("could mean"));
        assert!(options("--safe=yes").unwrap_err().contains("takes no value"));
        assert!(options("--termination-depth=0").unwrap_err().contains("at least 1"));
    }
}
