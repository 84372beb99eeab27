//! Which bindings a statement has made, and which of them a name has meant.

use rustc_hash::FxHashMap;

use super::{Env, Held, Mark, Target};
use crate::scope::namespace::Entry;
use crate::scope::openings::Brought;
use crate::syntax::symbol::Symbol;

impl<'a> Env<'a> {
    #[inline]
    pub(in crate::scope) fn mark_used(&self, target: Target) {
        if let Target::Name(held, _) = target
            && let Some(is_used) = self.used.get(held.0 as usize)
        {
            is_used.set(true);
        }
    }

    pub(in crate::scope) fn is_used(&self, held: Held) -> bool {
        self.used.get(held.0 as usize).is_some_and(|is_used| is_used.get())
    }

    pub(in crate::scope) fn used_entries(&self) -> impl Iterator<Item = &Entry> {
        self.held.iter().zip(&self.used).filter(|(_, is_used)| is_used.get()).map(|(held, _)| &held.entry)
    }

    fn names_since(&self, mark: Mark) -> impl Iterator<Item = (Symbol, Held)> {
        self.names.since(mark.names).filter_map(|bound| match bound.target {
            Target::Name(held, _) => Some((bound.symbol, held)),
            Target::Var(_) => None,
        })
    }

    /// All that has been bound since the mark.
    pub(in crate::scope) fn brought(&self, mark: Mark) -> Brought<'a> {
        Brought {
            names: self.names_since(mark).map(|(_, held)| held).collect(),
            modules: self.modules.since(mark.modules).map(|bound| bound.is_used).collect(),
            instances: self.instances[mark.instances..].iter().map(|name| name.def).collect(),
            converters: self.converters[mark.converters..].to_vec(),
        }
    }

    /// The same by name, and by whether that is a module's. It leaves out converters, and the module of an `import`.
    pub(in crate::scope) fn brought_by_name(&self, mark: Mark) -> FxHashMap<(Symbol, bool), Brought<'a>> {
        let mut all = FxHashMap::<_, Brought<'a>>::default();
        for (symbol, held) in self.names_since(mark) {
            let (brought, def) = (all.entry((symbol, false)).or_default(), self.def(held));
            brought.names.push(held);
            brought.instances.extend(def.is_instance.then_some(def.qname));
        }
        for bound in self.modules.since(mark.modules).filter(|bound| !bound.module.is_file) {
            let brought = all.entry((bound.word.symbol, true)).or_default();
            brought.modules.push(bound.is_used);
            brought.instances.extend(bound.module.contents.instances().iter().map(|entry| entry.def.qname));
        }
        all
    }
}
