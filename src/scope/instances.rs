//! The named instances in scope, as a list that shares its beginning with those of the scopes around it.

use std::fmt;

use bumpalo::Bump;

use super::ast::Name;

#[derive(Clone, Copy, Default)]
pub(crate) struct Instances<'a>(Option<&'a Link<'a>>);

struct Link<'a> {
    earlier: Instances<'a>,
    last: Name<'a>,
    count: usize,
}

impl<'a> Instances<'a> {
    pub(super) fn then(self, last: Name<'a>, arena: &'a Bump) -> Instances<'a> {
        Instances(Some(arena.alloc(Link { earlier: self, last, count: self.count() + 1 })))
    }

    pub(crate) fn count(self) -> usize {
        self.0.map_or(0, |link| link.count)
    }

    pub(crate) fn split_last(self) -> Option<(Name<'a>, Instances<'a>)> {
        self.0.map(|link| (link.last, link.earlier))
    }
}

/// Whether both are one list. Two that were made apart are not, whatever they hold.
impl PartialEq for Instances<'_> {
    fn eq(&self, other: &Self) -> bool {
        self.0.map(std::ptr::from_ref) == other.0.map(std::ptr::from_ref)
    }
}

impl fmt::Debug for Instances<'_> {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(out, "{} instances", self.count())
    }
}
