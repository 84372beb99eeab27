//! Pairs the cases of two runs, also across a renaming.

use std::collections::BTreeSet;

use crate::bench::results::{Case, Run};

pub(super) fn match_cases<'a>(
    old: &'a Run,
    new: &'a Run,
    notes: &mut Vec<String>,
) -> Vec<(Option<&'a Case>, &'a Case)> {
    let named = |run: &'a Run, name: &str| run.cases.iter().find(|case| case.name == name);
    let mut removed: Vec<&Case> = old.cases.iter().filter(|case| named(new, &case.name).is_none()).collect();
    let mut pairs: Vec<_> = new.cases.iter().map(|case| (named(old, &case.name), case)).collect();
    let same_input = |a: &Case, b: &Case| a.input == b.input && a.flags == b.flags;
    for is_same_case in [same_input, is_moved] {
        for (partner, case) in pairs.iter_mut().filter(|(partner, _)| partner.is_none()) {
            *partner = removed.iter().position(|gone| is_same_case(gone, case)).map(|index| removed.remove(index));
            notes.extend(partner.map(|gone| format!("{} was renamed to {}.", gone.name, case.name)));
        }
    }
    notes.extend(pairs.iter().filter(|pair| pair.0.is_none()).map(|(_, case)| format!("{} was added.", case.name)));
    notes.extend(removed.iter().map(|case| format!("{} was removed.", case.name)));
    pairs
}

/// The same library in another folder: most of its modules have the same names.
fn is_moved(old: &Case, new: &Case) -> bool {
    fn own_modules(case: &Case) -> BTreeSet<&str> {
        case.modules.iter().map(|module| module.name.as_str()).filter(|name| !name.starts_with("Agda.")).collect()
    }
    let (before, after) = (own_modules(old), own_modules(new));
    let shared = before.intersection(&after).count();
    let same_file_name = old.input.rsplit('/').next() == new.input.rsplit('/').next();
    // Two files that import the same library share most modules too.
    let is_file = |case: &Case| case.input.contains(".agda") || case.input.contains(".lagda");
    old.sweep.is_none()
        && new.sweep.is_none()
        && old.flags == new.flags
        && (same_file_name || !is_file(old) && !is_file(new))
        && 2 * shared >= before.len().max(after.len()).max(1)
}
