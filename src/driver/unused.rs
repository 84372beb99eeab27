//! Which imports, `open`s and listed names a module can do without.

use rustc_hash::FxHashSet;

use crate::diagnostic::{Problem, Span, Warning};
use crate::elab::Reliance;
use crate::scope::ast::FileId;
use crate::scope::{Demand, Opening, Site};

/// A statement to take out, or some of the names that it lists.
#[derive(Clone, Debug)]
pub(crate) struct Removal {
    pub(super) statement: Span,
    /// Whether it is in a `where` block that has no other purpose than its statements.
    pub(super) is_local: bool,
    /// Empty if the whole statement goes.
    pub(super) names: Vec<Span>,
}

/// The statements that can go whole. Of the imports that provide a builtin which is relied on, one stays.
fn dispensable(openings: &[Opening], reliance: &Reliance) -> Vec<bool> {
    let is_idle = |opening: &Opening| opening.site != Site::Fixed && !is_needed(&opening.demand, reliance);
    let mut goes: Vec<bool> = openings.iter().map(is_idle).collect();
    let mut lost: FxHashSet<FileId> = openings.iter().filter_map(|opening| opening.file).collect();
    for (opening, _) in openings.iter().zip(&goes).filter(|(_, goes)| !**goes) {
        lost.retain(|&file| Some(file) != opening.file);
    }
    for providers in &reliance.providers {
        let is_provider = |opening: &Opening| opening.file.is_some_and(|file| providers.contains(&file));
        if providers.iter().all(|file| lost.contains(file))
            && let Some(first) = openings.iter().position(is_provider)
        {
            goes[first] = false;
            lost.retain(|&file| Some(file) != openings[first].file);
        }
    }
    goes
}

fn is_needed(demand: &Demand, reliance: &Reliance) -> bool {
    demand.is_named || demand.instances.iter().any(|name| reliance.instances.contains(name))
}

/// What can go, all at once, and a warning about each part.
pub(super) fn find(openings: &[Opening], reliance: &Reliance) -> (Vec<Removal>, Vec<Problem>) {
    let (mut removals, mut problems) = (Vec::new(), Vec::new());
    let mut warn = |span, message: String| problems.push(*Problem::warning(Warning::UnusedImports, span, message));
    for (opening, goes) in openings.iter().zip(dispensable(openings, reliance)) {
        let Opening { span, source, .. } = opening;
        let mut removal = Removal { statement: *span, is_local: opening.site == Site::Local, names: Vec::new() };
        if goes {
            let what = if opening.file.is_some() { "import" } else { "`open`" };
            warn(*span, format!("nothing from this {what} of `{source}` is used"));
        }
        for (span, name, _) in opening.listed.iter().filter(|(.., demand)| !goes && !is_needed(demand, reliance)) {
            warn(*span, format!("`{name}` from `{source}` is not used"));
            removal.names.push(*span);
        }
        if goes || !removal.names.is_empty() {
            removals.push(removal);
        }
    }
    (removals, problems)
}
