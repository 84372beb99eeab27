//! Runs: constructors, or fields, that are bound one after the other with one name and one notation.
//!
//! The newest member leads a run, and stands for all of it in the chains of bindings. So a name costs the same to look
//! up however often it is overloaded.

use rustc_hash::{FxHashMap, FxHashSet};

use super::{Bound, Env, Form, Held, Target};
use crate::scope::ast::Name;
use crate::scope::growing::Growing;
use crate::scope::namespace::Kind;
use crate::scope::owners::LONG;

/// The distinct names of each run that has been asked for. A long list is shared by the runs that it begins with.
#[derive(Default)]
pub(super) struct Lists<'a> {
    by_leader: FxHashMap<Held, &'a [Name<'a>]>,
    /// By the address of the first name.
    long: FxHashMap<*const Name<'a>, (Growing<'a, Name<'a>>, FxHashSet<Name<'a>>)>,
}

impl<'a> Env<'a> {
    /// The leader of the run that a binding would continue.
    pub(super) fn run_before(newest: Option<&Bound<'a>>, kind: Kind, form: Option<&Form<'a>>) -> Option<Held> {
        match newest.filter(|_| matches!(kind, Kind::Constructor | Kind::Field))? {
            &Bound { target: Target::Name(held, other), form: its_form, .. } if other == kind && its_form == form => {
                Some(held)
            }
            _ => None,
        }
    }

    /// Makes a run of meanings, which are given oldest first, and gives its leader.
    pub(in crate::scope) fn hold_run(&mut self, members: &[Held]) -> Option<Held> {
        members.iter().fold(None, |earlier, &held| Some(self.hold_after(self.entry(held).clone(), earlier)))
    }

    /// The member before this one.
    #[inline]
    pub(super) fn earlier(&self, target: Target) -> Option<Target> {
        let Target::Name(held, kind) = target else { return None };
        Some(Target::Name(self.held[held.0 as usize].earlier?, kind))
    }

    #[inline]
    pub(in crate::scope) fn leads_run(&self, target: Target) -> bool {
        self.earlier(target).is_some()
    }

    /// All that a target stands for, newest first.
    #[inline]
    pub(in crate::scope) fn members(&self, leader: Target) -> impl Iterator<Item = Target> + Clone {
        std::iter::successors(Some(leader), |&member| self.earlier(member))
    }

    /// The distinct names of a run, oldest first.
    pub(in crate::scope) fn names_of_run(&mut self, leader: Held) -> &'a [Name<'a>] {
        let (mut newer, mut names, mut member) = (Vec::new(), &[][..], Some(leader));
        while let Some(held) = member {
            if let Some(&known) = self.lists.by_leader.get(&held) {
                names = known;
                break;
            }
            newer.push(*self.name(held));
            member = self.held[held.0 as usize].earlier;
        }
        if !newer.is_empty() {
            names = self.extended(names, newer.into_iter().rev());
            self.lists.by_leader.insert(leader, names);
        }
        names
    }

    fn extended(&mut self, names: &'a [Name<'a>], more: impl Iterator<Item = Name<'a>>) -> &'a [Name<'a>] {
        let kept = self.lists.long.remove(&names.as_ptr()).filter(|(list, _)| list.as_slice().len() == names.len());
        let copied = if kept.is_some() { &[] } else { names };
        let (mut list, mut seen) = kept.unwrap_or_else(|| (Growing::new(), FxHashSet::default()));
        for name in copied.iter().copied().chain(more).filter(|&name| seen.insert(name)) {
            list.push(name, self.arena);
        }
        let names = list.as_slice();
        if names.len() >= LONG {
            self.lists.long.insert(names.as_ptr(), (list, seen));
        }
        names
    }
}
