//! The names that Agda copies at a module application. Only the meter asks for them.

use rustc_hash::FxHashMap;

use super::ast::QName;
use super::namespace::{Kind, Namespace};
use super::resolver::Resolver;
use crate::eval::Copies;
use crate::stack::grow;
use crate::syntax::concrete as c;

/// Nested applications multiply, so only this many names are listed. The rest are counted.
const MOST_LISTED: usize = 20_000;

#[derive(Default)]
struct Walk {
    listed: Vec<QName>,
    /// By the address of a namespace.
    counts: FxHashMap<*const Namespace, u64>,
}

impl Walk {
    fn count(&mut self, contents: &Namespace) -> u64 {
        let key = std::ptr::from_ref(contents);
        if let Some(&known) = self.counts.get(&key).filter(|&&known| known == 0 || self.listed.len() >= MOST_LISTED) {
            return known;
        }
        let copied = contents.names.those(|item| !matches!(item.entry.def.kind, Kind::Synonym | Kind::Sort(_)));
        let before = self.listed.len();
        self.listed.extend(copied.map(|item| item.entry.def.qname));
        let own = (self.listed.len() - before) as u64;
        self.listed.truncate(MOST_LISTED);
        let nested = contents.modules.as_declared().map(|it| grow(|| self.count(&it.module.contents)));
        let count = nested.fold(own, u64::saturating_add);
        self.counts.insert(key, count);
        count
    }
}

impl<'a> Resolver<'a, '_> {
    /// What is copied of `source`. The directive limits that, except in `open module N = …`, where it is the `open`'s.
    pub(super) fn copies(&mut self, source: &super::namespace::ModuleEntry, used: &c::ModuleUse<'a>) -> Copies<'a> {
        if !self.request.lists_copies {
            return Copies::default();
        }
        let is_named_and_opened = used.open && used.alias.is_some_and(|alias| !alias.word.is_underscore());
        let restricted = (!is_named_and_opened).then(|| self.restricted(source, &used.directive).ok()).flatten();
        let mut walk = Walk::default();
        let count = walk.count(&restricted.as_ref().unwrap_or(source).contents);
        Copies { count, listed: self.slice(&walk.listed) }
    }
}
