//! What an equation costs Agda: it walks both sides for syntactic equality, and where that fails unfolds both.
//!
//! Each pair of terms is looked at once here, and its cost is added as often as a walk over trees would meet it.

use rustc_hash::{FxHashMap, FxHashSet};

use super::LARGEST;
use crate::eval::Eval;
use crate::stats::Toll;
use crate::term::{Elim, Meta, Node, Spine, Term, nested};

#[derive(Clone, Copy, Default)]
struct Cost {
    /// Nodes that the test for syntactic equality passes.
    walked: u64,
    /// Sides that are reduced, since it fails on them.
    unfolded: u64,
    /// Whether two parts turn out to differ.
    fails: bool,
}

impl Cost {
    fn plus(self, other: Cost) -> Cost {
        let sum = |this: u64, that: u64| (this + that).min(LARGEST);
        Cost {
            walked: sum(self.walked, other.walked),
            unfolded: sum(self.unfolded, other.unfolded),
            fails: self.fails || other.fails,
        }
    }
}

/// A count that grows only with its logarithm past `knee`. Where our terms differ from Agda's by one meta's solution,
/// the walk here unfolds what Agda finds equal at once, and the count of that is exponential.
fn damped(count: u64, knee: u64) -> u64 {
    let Some(doublings) = (count / knee).checked_ilog2() else { return count };
    knee * u64::from(doublings) + (count >> doublings)
}

type Pairs = smallvec::SmallVec<[(Term, Term); 8]>;

#[derive(Default)]
struct Known {
    costs: FxHashMap<(Term, Term), Cost>,
    /// The dearest so far, which stands for the whole if the steps run out.
    most: Cost,
    /// The metas that Agda has solved by this point of the walk.
    met: FxHashSet<Meta>,
    /// Whether two terms are the same but for those metas.
    same: FxHashMap<(Term, Term), bool>,
}

impl Known {
    /// What was worked out while the meta was open may be cheaper now.
    fn meet(&mut self, meta: Meta) {
        if self.met.insert(meta) {
            self.costs.clear();
            self.same.retain(|_, is_same| *is_same);
        }
    }
}

impl Eval<'_> {
    /// Counts an equation. It is called before the solver sees it, while its metas are still open.
    #[inline(always)]
    pub(crate) fn meter_equation(&mut self, left: Term, right: Term) {
        if self.stats.is_metering() {
            self.pay_for_equation(left, right);
        }
    }

    #[cold]
    fn pay_for_equation(&mut self, left: Term, right: Term) {
        let (mut known, met_ill_typed) = (Known::default(), self.met_ill_typed);
        let cost = self.on_trial(|eval| {
            let (left, right) = (eval.zonk(left), eval.zonk(right));
            eval.conversion_cost(&mut known, left, right)
        });
        let cost = cost.unwrap_or(known.most.plus(Cost { unfolded: super::STEPS, ..Cost::default() }));
        // The equation may be false, and then η can take a side apart that is no record.
        self.met_ill_typed = met_ill_typed;
        self.pay(Toll::Compared, damped(cost.walked, 1 << 18));
        self.pay(Toll::Unfolded, damped(cost.unfolded, 1 << 11));
    }

    fn conversion_cost(&mut self, known: &mut Known, left: Term, right: Term) -> Cost {
        if self.is_same_by_now(known, left, right) {
            return Cost { walked: self.tree_size(left).max(self.tree_size(right)), ..Cost::default() };
        }
        if let Some(&cost) = known.costs.get(&(left, right)) {
            return cost;
        }
        self.step();
        let (start, met) = (Cost { walked: self.common_start(left, right), ..Cost::default() }, known.met.len());
        let rest = match (self.node(left), self.node(right)) {
            (Node::Meta(meta, _), _) | (_, Node::Meta(meta, _)) => {
                known.meet(meta);
                self.conversion_cost(known, left, right)
            }
            (Node::Def(this, _), Node::Def(that, _)) if this == that && self.is_lossy(this) => {
                let parts = self.matching_parts(left, right);
                match self.cost_of_parts(known, parts) {
                    tried if tried.fails => {
                        Cost { fails: false, ..tried }.plus(self.unfolding_cost(known, left, right))
                    }
                    cost => cost,
                }
            }
            _ => self.unfolding_cost(known, left, right),
        };
        let cost = start.plus(rest);
        if known.met.len() == met {
            known.costs.insert((left, right), cost);
        }
        known.most = std::cmp::max_by_key(known.most, cost, |cost| cost.walked);
        cost
    }

    fn unfolding_cost(&mut self, known: &mut Known, left: Term, right: Term) -> Cost {
        let reduced = [left, right].map(|side| {
            let reduced = self.whnf(side);
            self.zonk(reduced)
        });
        let unfolded = u64::from(left != reduced[0]) + u64::from(right != reduced[1]);
        let parts = match reduced.map(|side| self.node(side)) {
            [Node::Meta(..), _] | [_, Node::Meta(..)] => Some(Pairs::from_slice(&[reduced.into()])),
            _ => self.matching_parts(reduced[0], reduced[1]).or_else(|| self.expanded_parts(reduced)),
        };
        Cost { unfolded, ..Cost::default() }.plus(self.cost_of_parts(known, parts))
    }

    fn cost_of_parts(&mut self, known: &mut Known, parts: Option<Pairs>) -> Cost {
        let mut cost = Cost { fails: parts.is_none(), ..Cost::default() };
        for (left, right) in parts.unwrap_or_default() {
            cost = cost.plus(nested!(self, self.conversion_cost(known, left, right)));
        }
        cost
    }

    /// Whether the test for syntactic equality succeeds. It sees the solutions that earlier parts have given, and
    /// terms that Agda has η-contracted.
    fn is_same_by_now(&mut self, known: &mut Known, left: Term, right: Term) -> bool {
        let is_settled = |side| match self.node(side) {
            Node::Meta(meta, _) => known.met.contains(&meta),
            node => matches!(node, Node::Irrelevant(_)),
        };
        if left == right || is_settled(left) || is_settled(right) {
            return true;
        }
        if let Some(&is_same) = known.same.get(&(left, right)) {
            return is_same;
        }
        let parts = self.matching_parts(left, right).or_else(|| self.expanded_parts([left, right])).unwrap_or_default();
        let is_same = !parts.is_empty()
            && parts.into_iter().all(|(left, right)| nested!(self, self.is_same_by_now(known, left, right)));
        known.same.insert((left, right), is_same);
        is_same
    }

    /// The nodes before the first difference between two terms, from the left.
    fn common_start(&mut self, left: Term, right: Term) -> u64 {
        let (mut passed, mut next) = (0, Some((left, right)));
        while let Some(parts) = next.take().and_then(|(left, right)| self.matching_parts(left, right)) {
            self.step();
            for (left, right) in parts {
                if left != right {
                    next = Some((left, right));
                    break;
                }
                passed = (passed + self.tree_size(left)).min(LARGEST);
            }
        }
        passed
    }

    /// The children of two nodes of the same form, side by side.
    fn matching_parts(&mut self, left: Term, right: Term) -> Option<Pairs> {
        let (this, that) = (self.node(left), self.node(right));
        let is_same_form = match (this, that, this.spine().zip(that.spine())) {
            (Node::Pi(this, this_domain, this_rest), Node::Pi(that, that_domain, that_rest), _) => {
                let this_rest = self.shift(this_rest, u32::from(that.binds && !this.binds));
                let that_rest = self.shift(that_rest, u32::from(this.binds && !that.binds));
                return Some(Pairs::from_slice(&[(this_domain, that_domain), (this_rest, that_rest)]));
            }
            (.., Some((these, those))) => {
                let fields = |spine| self.elims(spine).iter().map(|elim| elim.field());
                this.with_spine(Spine::EMPTY) == that.with_spine(Spine::EMPTY) && fields(these).eq(fields(those))
            }
            _ => std::mem::discriminant(&this) == std::mem::discriminant(&that),
        };
        is_same_form.then(|| self.children(left).zip(self.children(right)).collect())
    }

    /// Both sides at a new variable or at each field, if one of them is a λ or a record with η.
    fn expanded_parts(&mut self, sides: [Term; 2]) -> Option<Pairs> {
        let elims: Vec<Elim> = sides.into_iter().find_map(|side| match self.node(side) {
            Node::Lam(..) => Some(vec![self.bound(0).into()]),
            Node::Con(constructor, spine) => {
                let fields = &self.eta_record_of(constructor)?.1.fields;
                let is_whole = fields.len() == self.elims(spine).len();
                is_whole.then(|| fields.iter().map(|&field| Elim::project(self.sig.handle(field))).collect())
            }
            _ => None,
        })?;
        let pairs = elims.into_iter().map(|elim| {
            let [left, right] = sides.map(|side| {
                let side = self.shift(side, u32::from(elim.field().is_none()));
                self.apply(side, &[elim])
            });
            (left, right)
        });
        Some(pairs.collect())
    }
}
