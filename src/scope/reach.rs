//! Which types some name leads to, qualified or not. Only they are guessed as the type of a record expression.
//!
//! That is seldom asked, and only by the type checker, so the modules that enter the scope are merely listed.

use std::fmt;
use std::sync::Arc;

use rustc_hash::FxHashSet;

use super::ast::{QName, SectionId};
use super::namespace::ModuleEntry;

/// The modules that have been bound or opened, each with the section in which that was done.
#[derive(Default)]
pub(crate) struct Reach(Vec<(SectionId, ModuleEntry)>);

/// A place in a file, by how many modules had entered the scope before it.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Moment(usize);

impl Reach {
    pub(super) fn add(&mut self, within: SectionId, module: &ModuleEntry) {
        self.0.push((within, module.clone()));
    }

    pub(super) fn now(&self) -> Moment {
        Moment(self.0.len())
    }

    /// The data and record types whose modules can be named at a moment, from inside the given sections.
    pub(crate) fn types(&self, moment: Moment, is_inside: impl Fn(SectionId) -> bool) -> FxHashSet<QName> {
        let in_scope = self.0[..moment.0].iter().filter(|(section, _)| section.index == 0 || is_inside(*section));
        let mut pending: Vec<&ModuleEntry> = in_scope.map(|(_, module)| module).collect();
        let (mut types, mut seen) = (FxHashSet::default(), FxHashSet::default());
        while let Some(module) = pending.pop() {
            types.extend(module.data);
            if seen.insert(Arc::as_ptr(&module.contents)) {
                pending.extend(module.contents.modules.as_declared().map(|inner| &inner.module));
            }
        }
        types
    }
}

impl fmt::Debug for Reach {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(out, "{} modules", self.0.len())
    }
}
