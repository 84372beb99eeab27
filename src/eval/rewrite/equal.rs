//! The equality that matching uses. It has no context, so η goes by the form of a side, or by the type of a name.

use rustc_hash::FxHashSet;

use crate::eval::{Eval, Stuck, Telescope};
use crate::term::modality::Relevance;
use crate::term::{Context, Def, Level, Node, Spine, Term, nested};

type Compared = Result<(), Stuck>;

struct Comparison<'c, 'a> {
    eval: &'c mut Eval<'a>,
    equal: FxHashSet<(Term, Term)>,
}

impl Eval<'_> {
    /// Whether two terms of one type, without loose indices, are equal. On failure, what may change that.
    pub(crate) fn alike(&mut self, left: Term, right: Term, ty: Option<Term>) -> Compared {
        let result = Comparison { eval: self, equal: FxHashSet::default() }.terms(left, right);
        if result.is_err() && ty.is_some_and(|ty| self.has_one_value(ty)) { Ok(()) } else { result }
    }

    /// Whether two terms differ in their parts at most.
    pub(super) fn is_same_former(&mut self, left: Term, right: Term) -> bool {
        match (self.node(left), self.node(right)) {
            (Node::Pi(this, ..), Node::Pi(that, ..)) => (this.hiding, this.modality) == (that.hiding, that.modality),
            (this, that) if this.spine().is_some() => this.with_spine(Spine::EMPTY) == that.with_spine(Spine::EMPTY),
            (_, that) if that.spine().is_some() => false,
            _ => self.map_children(left, |_, _, _| Term::UNKNOWN) == self.map_children(right, |_, _, _| Term::UNKNOWN),
        }
    }

    /// The fields of both sides, if one of them is built by the constructor of a record with η.
    pub(super) fn fields_to_compare(&mut self, left: Term, right: Term) -> Option<Vec<(Term, Term)>> {
        let (constructor, record) = [left, right].into_iter().find_map(|side| match self.node(side) {
            Node::Con(constructor, spine) => {
                let (_, record) = self.eta_record_of(constructor)?;
                (record.fields.len() == self.elims(spine).len()).then_some((constructor, record))
            }
            _ => None,
        })?;
        let pairs = record.fields.iter().enumerate().map(|(place, &field)| {
            let field = self.sig.handle(field);
            let (this, that) = (self.project(left, field), self.project(right, field));
            let is_irrelevant =
                self.sig.get(field).relevance() == Relevance::Irrelevant || self.takes_proof(constructor, place);
            (if is_irrelevant { self.irrelevant(this) } else { this }, that)
        });
        Some(pairs.collect())
    }

    /// Whether the type of a name puts one of its arguments in `Prop`, whatever the others are.
    fn takes_proof(&mut self, head: Def, place: usize) -> bool {
        self.options.prop && {
            let level = self.sig.get(head).constructor().map_or(0, |info| info.parameters) + place as u32;
            let ty = self.type_of_def(head);
            let (context, _) = self.open_pis(Context::EMPTY, ty, level + 1);
            level < context.len() && self.is_proposition(context, context.get(level).ty)
        }
    }

    /// Whether η or `Prop` makes all values of a type equal.
    fn has_one_value(&mut self, ty: Term) -> bool {
        self.step();
        let ty = self.whnf(ty);
        if let Node::Pi(_, _, codomain) = self.node(ty) {
            return nested!(self, self.has_one_value(codomain));
        }
        if matches!(self.node(ty), Node::Def(..)) && self.is_proposition(Context::EMPTY, ty) {
            return true;
        }
        let Some(found) = self.as_record(ty).filter(|found| found.record.eta && !found.record.recursive) else {
            return false;
        };
        let mut rest = self.type_of_constructor(found.constructor, found.parameters);
        while let Node::Pi(binder, domain, codomain) = self.node(rest) {
            if !binder.is_irrelevant() && !nested!(self, self.has_one_value(domain)) {
                return false;
            }
            rest = codomain;
        }
        true
    }
}

impl Comparison<'_, '_> {
    fn terms(&mut self, left: Term, right: Term) -> Compared {
        let is_irrelevant = |side| matches!(self.eval.node(side), Node::Irrelevant(_));
        if left == right || is_irrelevant(left) || is_irrelevant(right) || self.equal.contains(&(left, right)) {
            return Ok(());
        }
        self.eval.step();
        let (this, that) = (self.eval.reduce(left), self.eval.reduce(right));
        let stuck = this.stuck.or(that.stuck);
        match nested!(self.eval, self.forms(this.term, that.term, stuck)) {
            Ok(()) => self.equal.insert((left, right)),
            Err(reason) if stuck == Stuck::Partial => return Err(reason),
            Err(reason) => return Err(reason.or(stuck)),
        };
        Ok(())
    }

    fn forms(&mut self, left: Term, right: Term, stuck: Stuck) -> Compared {
        match (self.eval.node(left), self.eval.node(right)) {
            _ if left == right => Ok(()),
            (Node::Lam(..), _) | (_, Node::Lam(..)) => self.functions(left, right),
            (Node::Max(..) | Node::Plus(..), _) | (_, Node::Max(..) | Node::Plus(..)) => self.levels(left, right),
            (Node::Con(..), Node::Nat(_) | Node::Constant(_)) | (Node::Nat(_) | Node::Constant(_), Node::Con(..)) => {
                let [left, right] = [left, right].map(|side| self.eval.literal_as_constructor(side));
                if self.eval.is_same_former(left, right) { self.spines(left, right) } else { Err(Stuck::Rigid) }
            }
            _ if !self.eval.is_same_former(left, right) => self.by_eta(left, right, stuck),
            (Node::Pi(_, this, these), Node::Pi(_, that, those)) => {
                self.terms(this, that)?;
                let variable = self.fresh(left, right);
                let [these, those] = [these, those].map(|codomain| self.eval.instantiate(codomain, variable));
                self.terms(these, those)
            }
            (node, _) if node.spine().is_some() => self.spines(left, right),
            _ => {
                let mut parts = self.eval.children(left).zip(self.eval.children(right));
                parts.try_for_each(|(this, that)| self.terms(this, that))
            }
        }
    }

    fn fresh(&mut self, left: Term, right: Term) -> Term {
        let level = self.eval.top(left).max(self.eval.top(right));
        self.eval.var(level)
    }

    fn functions(&mut self, left: Term, right: Term) -> Compared {
        let variable = self.fresh(left, right);
        let [left, right] = [left, right].map(|side| self.eval.apply_to(side, variable));
        self.terms(left, right)
    }

    /// Two forms with different heads.
    fn by_eta(&mut self, left: Term, right: Term, stuck: Stuck) -> Compared {
        if let Some(fields) = self.eval.fields_to_compare(left, right) {
            return fields.into_iter().try_for_each(|(this, that)| self.terms(this, that));
        }
        let is_named = |side: &Term| stuck == Stuck::Partial && matches!(self.eval.node(*side), Node::Def(..));
        let named = [left, right].into_iter().find(is_named).ok_or(Stuck::Rigid)?;
        let ty = self.eval.type_of_neutral(Context::EMPTY, named).map_err(|_| Stuck::Rigid)?;
        let ty = self.eval.whnf(ty);
        match self.eval.as_record(ty).filter(|found| found.record.eta && !found.record.recursive) {
            Some(found) => found.record.fields.iter().try_for_each(|&field| {
                let field = self.eval.sig.handle(field);
                let [left, right] = [left, right].map(|side| self.eval.project(side, field));
                self.terms(left, right)
            }),
            None if matches!(self.eval.node(ty), Node::Pi(..)) => self.functions(left, right),
            None => Err(Stuck::Rigid),
        }
    }

    fn spines(&mut self, left: Term, right: Term) -> Compared {
        let (these, those) = (self.eval.elims_of(left), self.eval.elims_of(right));
        if !these.iter().map(|elim| elim.field()).eq(those.iter().map(|elim| elim.field())) {
            return Err(Stuck::Rigid);
        }
        for (place, (this, that)) in these.iter().zip(those).enumerate() {
            if let Err(stuck) = self.terms(this.term(), that.term())
                && !self.eval.head_name(left).is_some_and(|head| self.eval.takes_proof(head, place))
                && !self.domain_at(left, place).is_some_and(|ty| self.eval.has_one_value(ty))
            {
                return Err(stuck);
            }
        }
        Ok(())
    }

    /// The type of an argument, if the head is a name.
    fn domain_at(&mut self, call: Term, place: usize) -> Option<Term> {
        let Node::Def(def, spine) = self.eval.node(call) else { return None };
        let before = &self.eval.elims(spine)[..place];
        let function = self.eval.def(def, before);
        let mut telescope = Telescope::new(self.eval.type_of_neutral(Context::EMPTY, function).ok()?);
        telescope.peek_through(self.eval).map(|_| telescope.domain(self.eval))
    }

    fn levels(&mut self, left: Term, right: Term) -> Compared {
        let (this, that) = (self.eval.level_view(left), self.eval.level_view(right));
        let is_equal = this.floor() == that.floor() && self.covers(&this, &that) && self.covers(&that, &this);
        if is_equal || self.eval.options.type_in_type { Ok(()) } else { Err(Stuck::Rigid) }
    }

    fn covers(&mut self, large: &Level, small: &Level) -> bool {
        let mut is_covered = |&(atom, offset): &(Term, u32)| {
            large.atoms.iter().any(|&(other, room)| room >= offset && self.terms(atom, other).is_ok())
        };
        small.atoms.iter().all(&mut is_covered)
    }
}
