//! Which warnings are given, and whether they reject a module: what `-W` and `--exact-split` add up to.

use crate::diagnostic::{Class, Problem, Warning};

/// Agda lists these errors among its warnings, so `-W NAME` is allowed for them. `-W noNAME` is not.
const ERRORS: &str = "\
    AbstractInLetBindings CoInfectiveImport ConstructorDoesNotFitInData CoverageIssue HiddenNotInArgumentPosition \
    InfectiveImport InstanceNotInArgumentPosition InvalidCharacterLiteral MacroInLetBindings MissingDataDeclaration \
    MissingDefinitions NotAllowedInMutual NotStrictlyPositive OverlappingTokensWarning PragmaCompiled \
    RewriteAmbiguousRules RewriteMaybeNonConfluent RewriteMissingRule RewriteNonConfluent SafeFlagEta \
    SafeFlagInjective SafeFlagNoCoverageCheck SafeFlagNoPositivityCheck SafeFlagNoUniverseCheck \
    SafeFlagNonTerminating SafeFlagPolarity SafeFlagPostulate SafeFlagPragma SafeFlagTerminating \
    SafeFlagWithoutKFlagPrimEraseEquality TerminationIssue TooManyArgumentsToSort TopLevelPolarity \
    UnsolvedConstraints UnsolvedInteractionMetas UnsolvedMetaVariables";

const EXACT_SPLIT: [Warning; 2] = [Warning::CoverageNoExactSplit, Warning::InlineNoExactSplit];

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Warnings {
    enabled: [bool; Warning::COUNT],
    are_errors: bool,
}

/// The set `all`. It is Agda's, so that `-W all -W error` accepts what Agda accepts.
fn is_agdas(warning: Warning) -> bool {
    warning != Warning::UnusedImports
}

/// The set `warn`.
fn is_usual(warning: Warning) -> bool {
    let is_pedantic = matches!(warning, Warning::ShadowingInTelescope | Warning::UnknownFixityInMixfixDecl);
    is_agdas(warning) && !is_pedantic && !EXACT_SPLIT.contains(&warning)
}

/// The warnings with this name, or those with this code, whose dashes and case do not matter.
fn named(name: &str) -> Vec<Warning> {
    let has_code = |warning: &Warning| warning.code().replace('-', "").eq_ignore_ascii_case(&name.replace('-', ""));
    let exact: Vec<_> = Warning::all().filter(|warning| warning.name() == name).collect();
    if exact.is_empty() { Warning::all().filter(has_code).collect() } else { exact }
}

impl Default for Warnings {
    fn default() -> Warnings {
        let mut warnings = Warnings { enabled: [false; Warning::COUNT], are_errors: false };
        warnings.choose(is_usual);
        warnings
    }
}

impl Warnings {
    /// Needed only to skip a search that is costly: a warning that is off is dropped when it is reported.
    #[inline]
    pub(crate) fn has(&self, warning: Warning) -> bool {
        self.enabled[warning as usize]
    }

    fn choose(&mut self, is_in_set: fn(Warning) -> bool) {
        Warning::all()
            .filter(|&it| is_agdas(it))
            .for_each(|warning| self.enabled[warning as usize] = is_in_set(warning));
    }

    pub(super) fn set_exact_split(&mut self, on: bool) {
        EXACT_SPLIT.iter().for_each(|&warning| self.enabled[warning as usize] = on);
    }

    /// Applies what follows `-W`. As in Agda, a word that means nothing is only worth a warning: its text is the `Err`.
    pub(super) fn apply(&mut self, word: &str) -> Result<(), String> {
        match word {
            "error" | "noerror" => self.are_errors = word == "error",
            "all" => self.choose(is_agdas),
            "warn" => self.choose(is_usual),
            "ignore" => self.enabled.fill(false),
            _ => return self.switch(word),
        }
        Ok(())
    }

    fn switch(&mut self, word: &str) -> Result<(), String> {
        let (name, on) = match word.strip_prefix("no").filter(|_| named(word).is_empty()) {
            Some(name) => (name, false),
            None => (word, true),
        };
        if ERRORS.split(' ').any(|error| error == name) {
            return if on { Ok(()) } else { Err(format!("`{name}` is an error, which `-W` cannot switch off")) };
        }
        let warnings = named(name);
        warnings.iter().for_each(|&warning| self.enabled[warning as usize] = on);
        if !warnings.is_empty() {
            return Ok(());
        }
        let distances = Warning::all().map(|known| (strsim::damerau_levenshtein(known.name(), name), known.name()));
        Err(match distances.min() {
            Some((..=3, near)) => format!("there is no warning `{name}`; did you mean `{near}`?"),
            _ => format!("there is no warning `{name}`"),
        })
    }

    /// The problem as the user is to see it: a warning is dropped if it is off, and is an error under `-W error`.
    pub(crate) fn judge(&self, mut problem: Problem) -> Option<Problem> {
        let Some(warning) = problem.warning else { return Some(problem) };
        if self.are_errors {
            problem.class = Class::Error;
            problem.notes.push(format!("`-W error` makes this an error; `-W no{}` allows it", warning.name()));
        }
        self.has(warning).then_some(problem)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn after(words: &[&str]) -> Warnings {
        let mut warnings = Warnings::default();
        words.iter().for_each(|word| warnings.apply(word).unwrap());
        warnings
    }

    #[test]
    fn a_set_replaces_what_came_before() {
        assert!(after(&["noUnreachableClauses", "warn"]).has(Warning::UnreachableClauses));
        assert!(!after(&["all", "noShadowingInTelescope"]).has(Warning::ShadowingInTelescope));
        assert!(after(&["all"]).has(Warning::CoverageNoExactSplit) && !after(&["all"]).has(Warning::UnusedImports));
    }

    #[test]
    fn a_code_names_its_warnings_too() {
        assert!(!after(&["noNotExported"]).has(Warning::ModuleDoesntExport));
        assert!(after(&["ignore", "not-exported"]).has(Warning::ModuleDoesntExport));
    }

    #[test]
    fn errors_and_unknown_names_cannot_be_switched() {
        assert_eq!(after(&["CoverageIssue"]), Warnings::default());
        assert!(Warnings::default().apply("noCoverageIssue").unwrap_err().contains("is an error"));
        assert!(Warnings::default().apply("noUselessPrivat").unwrap_err().contains("mean `UselessPrivate`"));
    }
}
