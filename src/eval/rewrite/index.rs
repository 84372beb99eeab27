//! The rules of a head that may match a call, found without trying each.
//!
//! A rule is left out only where matching must fail: an argument of its left side starts with a number, or with a name
//! that has no η rule, and that of the call is stuck for good on something else that has none.

use smallvec::SmallVec;

use crate::eval::{Eval, Stuck};
use crate::term::name::QName;
use crate::term::rules::{Column, Demand, Start};
use crate::term::{Node, Spine, Term, nested};

/// Up to this many rules are all tried, so that no argument is reduced only to choose among them.
const FEW: usize = 16;

type Numbers = SmallVec<[u32; FEW]>;

impl Eval<'_> {
    /// Of what a left side demands of its arguments, that under which the fewest rules of its head are filed.
    pub(super) fn rarest_demand(&self, head: QName, pattern: Term) -> Option<Demand> {
        let demands = (0..).zip(self.elims_of(pattern)).filter_map(|(position, elim)| {
            let start = self.start_of(elim.argument()?)?;
            Some((Column { position, is_numeric: matches!(start, Start::Number(_)) }, start))
        });
        demands.min_by_key(|&demand| self.sig.rules.shelf(head).map_or(0, |shelf| shelf.demanding(demand).len()))
    }

    fn start_of(&self, term: Term) -> Option<Start> {
        match self.node(term) {
            Node::Nat(number) => Some(Start::Number(number)),
            Node::Def(def, _) => Some(Start::Name(self.sig.name(def))),
            Node::Con(def, _) => {
                let owner = self.sig.lookup(self.sig.get(def).constructor()?.owner);
                owner.data().map(|_| Start::Name(self.sig.name(def)))
            }
            _ => None,
        }
    }

    /// Their places among all rules, oldest first.
    pub(super) fn candidates(&mut self, head: QName, spine: Spine) -> Numbers {
        let Some(shelf) = self.sig.rules.shelf(head) else { return Numbers::new() };
        if shelf.all.len() <= FEW {
            return Numbers::from_slice(&shelf.all);
        }
        let mut numbers = Numbers::from_slice(&shelf.general);
        let columns: Vec<(Column, usize)> = shelf.columns.iter().map(|(column, own)| (*column, own.len())).collect();
        for (place, (column, count)) in columns.into_iter().enumerate() {
            let argument = self.elims(spine).get(column.position as usize).and_then(|elim| elim.argument());
            let value = argument.filter(|_| count > FEW).and_then(|argument| self.settled(argument, column));
            let Some(shelf) = self.sig.rules.shelf(head) else { break };
            numbers.extend_from_slice(match value.map(|value| (self.node(value), self.start_of(value))) {
                Some((_, Some(start))) if matches!(start, Start::Number(_)) == column.is_numeric => {
                    shelf.demanding((column, start))
                }
                Some((Node::Var(..), _)) => &[],
                _ => &shelf.columns[place].1,
            });
        }
        numbers.sort_unstable();
        numbers
    }

    /// An argument as matching reads it, unless that may yet change.
    fn settled(&mut self, argument: Term, column: Column) -> Option<Term> {
        let reduced = nested!(self, self.reduce(self.unwrapped(argument)));
        let value = if column.is_numeric { reduced.term } else { self.literal_as_constructor(reduced.term) };
        (reduced.stuck == Stuck::Rigid).then_some(value)
    }
}
