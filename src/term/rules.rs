//! The rewrite rules in force: those of a module, and of everything that it imports however indirectly.

use rustc_hash::{FxHashMap, FxHashSet};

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
    /// What it is filed under.
    pub(crate) demand: Option<Demand>,
}

impl Rule {
    pub(crate) const LEFT: u32 = 0;
    pub(crate) const RIGHT: u32 = 1;
}

/// What an argument starts with.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Start {
    Name(QName),
    Number(u64),
}

/// An argument of a call, and the way to read it: a number is also an application of `zero` or `suc`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Column {
    pub(crate) position: u32,
    pub(crate) is_numeric: bool,
}

/// A rule matches only the calls whose argument starts like that.
pub(crate) type Demand = (Column, Start);

/// The rules of one head. A number is a place among all rules, and each list of them ascends.
#[derive(Clone, Default, PartialEq)]
pub(crate) struct Shelf {
    pub(crate) all: Vec<u32>,
    /// Those that are filed under no demand.
    pub(crate) general: Vec<u32>,
    pub(crate) columns: Vec<(Column, Vec<u32>)>,
    by_demand: FxHashMap<Demand, Vec<u32>>,
    proofs: FxHashSet<QName>,
}

impl Shelf {
    pub(crate) fn demanding(&self, demand: Demand) -> &[u32] {
        self.by_demand.get(&demand).map_or(&[], Vec::as_slice)
    }

    pub(crate) fn has_proof(&self, proof: QName) -> bool {
        self.proofs.contains(&proof)
    }
}

#[derive(Clone, Default, PartialEq)]
pub(crate) struct Rules {
    /// What `BUILTIN REWRITE` has bound.
    pub(crate) relations: Vec<QName>,
    all: Vec<Rule>,
    parameterised: Vec<Rule>,
    holders: FxHashSet<QName>,
    by_head: FxHashMap<QName, Shelf>,
    /// The names among the arguments of left-hand sides. A rule can take a call of one apart.
    pub(crate) matchable: FxHashSet<QName>,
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

    /// Those of modules with parameters, oldest first.
    pub(crate) fn parameterised(&self) -> &[Rule] {
        &self.parameterised
    }

    /// There is none for a head without rules.
    pub(crate) fn shelf(&self, head: QName) -> Option<&Shelf> {
        self.by_head.get(&head)
    }

    /// In the order in which they are tried: the newest first, as in Agda.
    pub(crate) fn of(&self, head: QName) -> impl Iterator<Item = Rule> {
        self.shelf(head).into_iter().flat_map(|shelf| shelf.all.iter().rev()).map(|&number| self.all[number as usize])
    }

    pub(super) fn has(&self, rule: &Rule) -> bool {
        self.holders.contains(&rule.holder)
    }

    pub(crate) fn add(&mut self, rule: Rule) {
        if !self.holders.insert(rule.holder) {
            return;
        }
        let (shelf, number) = (self.by_head.entry(rule.head).or_default(), self.all.len() as u32);
        self.all.push(rule);
        self.parameterised.extend((rule.parameters > 0).then_some(rule));
        shelf.all.push(number);
        shelf.proofs.insert(rule.proof);
        let Some(demand @ (column, _)) = rule.demand else { return shelf.general.push(number) };
        shelf.by_demand.entry(demand).or_default().push(number);
        match shelf.columns.iter_mut().find(|known| known.0 == column) {
            Some((_, numbers)) => numbers.push(number),
            None => shelf.columns.push((column, vec![number])),
        }
    }

    pub(crate) fn add_relation(&mut self, relation: QName) {
        if !self.relations.contains(&relation) {
            self.relations.push(relation);
        }
    }

    pub(super) fn absorb(&mut self, imported: &Rules) {
        imported.relations.iter().for_each(|&relation| self.add_relation(relation));
        self.matchable.extend(&imported.matchable);
        imported.all.iter().for_each(|&rule| self.add(rule));
    }
}
