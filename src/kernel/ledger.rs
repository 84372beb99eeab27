//! Which definitions of the module have been admitted.

use std::marker::PhantomData;

use crate::term::definition::{Kind, Origin};
use crate::term::name::QName;
use crate::term::{Def, Signature};

#[derive(Clone, Copy, Default, PartialEq, Eq)]
enum Status {
    #[default]
    Outside,
    /// A member of the block that is being checked.
    Entering,
    Admitted,
}

/// By the index of a name.
#[derive(Default)]
pub(super) struct Ledger<'a>(Vec<Status>, PhantomData<&'a ()>);

impl<'a> Ledger<'a> {
    fn status(&self, sig: &Signature<'a>, name: QName) -> Status {
        if name.file == sig.file {
            self.0.get(name.index as usize).copied().unwrap_or_default()
        } else {
            Status::Admitted
        }
    }

    fn set(&mut self, sig: &Signature<'a>, def: Def, status: Status) {
        let index = sig.name(def).index as usize;
        self.0.resize(self.0.len().max(index + 1), Status::Outside);
        self.0[index] = status;
    }

    pub(super) fn enter(&mut self, sig: &Signature<'a>, def: Def) {
        self.set(sig, def, Status::Entering);
    }

    pub(super) fn admit(&mut self, sig: &Signature<'a>, def: Def) {
        self.set(sig, def, Status::Admitted);
    }

    pub(super) fn is_entering(&self, sig: &Signature<'a>, def: Def) -> bool {
        self.status(sig, sig.name(def)) == Status::Entering
    }

    /// Whether a term of the present block may mention the definition.
    pub(super) fn is_known(&self, sig: &Signature<'a>, def: Def) -> bool {
        self.status(sig, sig.name(def)) != Status::Outside && !sig.is_missing(def)
    }

    /// A definition of the module that has meaning and has not been admitted. Without meaning are what only the
    /// elaborator reads, and a made-up function that it has given up before giving it a clause.
    pub(super) fn stray(&self, sig: &Signature<'a>) -> Option<QName> {
        sig.own_names().find(|&name| {
            self.status(sig, name) != Status::Admitted
                && match &sig.lookup(name).kind {
                    Kind::Telescope | Kind::Variable(_) => false,
                    Kind::Function(function) => function.origin == Origin::Declared || function.tree.is_some(),
                    _ => true,
                }
        })
    }
}
