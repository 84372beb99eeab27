//! The rewrite rules in force: those of a module, and of everything that it imports however indirectly.

use rustc_hash::FxHashMap;

use super::name::QName;

/// `head patterns ↦ body`. Its terms are stored with `holder`, so that it holds no handle.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Rule {
    /// The name in the `REWRITE` pragma.
    pub(crate) proof: QName,
    /// A function, a postulate or a constructor.
    pub(crate) head: QName,
    /// Its type is the telescope of the variables, ending in the type of both sides. Its bodies are the two sides.
    pub(crate) holder: QName,
    pub(crate) variables: u32,
    /// How many of the variables are parameters of the modules around the pragma.
    pub(crate) parameters: u32,
}

impl Rule {
    pub(crate) const LEFT: u32 = 0;
    pub(crate) const RIGHT: u32 = 1;
}

#[derive(Clone, Default, PartialEq)]
pub(crate) struct Rules {
    /// What `BUILTIN REWRITE` has bound.
    pub(crate) relations: Vec<QName>,
    all: Vec<Rule>,
    by_head: FxHashMap<QName, Vec<Rule>>,
}

impl Rules {
    #[inline(always)]
    pub(crate) fn is_empty(&self) -> bool {
        self.all.is_empty()
    }

    /// Oldest first.
    pub(crate) fn all(&self) -> &[Rule] {
        &self.all
    }

    /// In the order in which they are tried: the newest first, as in Agda.
    pub(crate) fn of(&self, head: QName) -> &[Rule] {
        self.by_head.get(&head).map_or(&[], Vec::as_slice)
    }

    pub(crate) fn add(&mut self, rule: Rule) {
        let own = self.by_head.entry(rule.head).or_default();
        if !own.contains(&rule) {
            own.insert(0, rule);
            self.all.push(rule);
        }
    }

    pub(crate) fn add_relation(&mut self, relation: QName) {
        if !self.relations.contains(&relation) {
            self.relations.push(relation);
        }
    }

    pub(super) fn absorb(&mut self, imported: &Rules) {
        imported.relations.iter().for_each(|&relation| self.add_relation(relation));
        imported.all.iter().for_each(|&rule| self.add(rule));
    }
}
