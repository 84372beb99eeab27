//! Equations and inequations between sizes. An inequation with a meta waits for the search in `bounds`.

mod bounds;

pub(crate) use bounds::Unbounded;

use super::compare::Type;
use super::{Goal, MetaKind, Mode, Reason, Solver, Unified};
use crate::eval::{Atom, Eval, Size, Sizes};
use crate::term::builtin::Builtin;
use crate::term::{Context, Meta, Node, Term};

impl<'a> Solver<'a> {
    fn size_type(&mut self) -> Term {
        self.eval.builtin_type(Builtin::Size).unwrap_or(Term::UNKNOWN)
    }

    /// The equation between two weak-head forms, if it is one between sizes or between types of sizes.
    #[cold]
    pub(super) fn compare_if_sizes(&mut self, context: Context<'a>, left: Term, right: Term) -> Option<Unified> {
        if self.eval.is_compound_size(left) || self.eval.is_compound_size(right) {
            return Some(self.equate_sizes(context, left, right));
        }
        match (self.eval.as_sizes(left)?, self.eval.as_sizes(right)?) {
            (Sizes::All, Sizes::Below(bound)) | (Sizes::Below(bound), Sizes::All) => {
                let infinite = self.eval.infinite_size();
                Some(self.equate_sizes(context, bound, infinite))
            }
            _ => None,
        }
    }

    fn equate_sizes(&mut self, context: Context<'a>, left: Term, right: Term) -> Unified {
        let ty = Type::Known(self.size_type());
        let (this, that) = match (self.eval.size_view(left), self.eval.size_view(right)) {
            (Size::Infinite, Size::Infinite) => return Ok(()),
            (Size::Max(ref atoms), Size::Infinite) | (Size::Infinite, Size::Max(ref atoms))
                if let [only] = atoms[..] =>
            {
                ((only.0, 0), (self.eval.infinite_size(), 0))
            }
            (Size::Max(ref these), Size::Max(ref those)) if let ([this], [that]) = (&these[..], &those[..]) => {
                (*this, *that)
            }
            _ => return self.size_fits(context, left, right).and_then(|()| self.size_fits(context, right, left)),
        };
        let common = this.1.min(that.1);
        let [this, that] = [this, that].map(|(atom, offset)| self.eval.size_plus(atom, offset - common));
        let is_meta = |side| matches!(self.eval.node(side), Node::Meta(..) | Node::Error | Node::Unknown);
        if is_meta(this) || is_meta(that) || !(self.eval.is_compound_size(this) || self.eval.is_compound_size(that)) {
            self.compare(context, &ty, this, that)
        } else if self.eval.reduce(this).blocker().is_some() || self.eval.reduce(that).blocker().is_some() {
            self.postpone_equation(context, &ty, this, that)
        } else {
            self.fail(context, Reason::Differ, left, right)
        }
    }

    /// `small ≤ large`.
    pub(super) fn size_fits(&mut self, context: Context<'a>, small: Term, large: Term) -> Unified {
        self.conditional_steps += 1;
        let (small, large) = (self.eval.zonk(small), self.eval.zonk(large));
        let room = self.eval.size_view(large);
        let Size::Max(others) = &room else { return Ok(()) };
        let is_open = |solver: &mut Self, &(atom, _): &Atom| {
            solver.eval.has_meta(atom) || solver.eval.reduce(atom).blocker().is_some()
        };
        if others.iter().any(|&(atom, _)| atom.is_blank()) {
            return Ok(());
        }
        let may_grow = others.iter().any(|atom| is_open(self, atom));
        let atoms = match self.eval.size_view(small) {
            Size::Max(atoms) => atoms,
            Size::Infinite if others.len() == 1 && may_grow => return self.equate_sizes(context, small, large),
            Size::Infinite if may_grow => return self.postpone(context, Goal::SizeFits(small, large), &[large]),
            Size::Infinite => return self.fail(context, Reason::TooLarge, small, large),
        };
        for atom in atoms {
            let mut is_same = |eval: &mut crate::eval::Eval<'a>, this, that| eval.alike(this, that, None).is_ok();
            if atom.0.is_blank() || self.eval.atom_fits(context, atom, &room, &mut is_same) {
                continue;
            }
            // A variable's bound may hold a meta too.
            let bounds = self.eval.sizes_above(context, atom.0);
            let mut blockers = vec![atom.0, large];
            for &(above, _) in &bounds {
                blockers.extend(self.eval.type_of_neutral(context, above).map(|ty| self.eval.zonk(ty)));
            }
            if !may_grow && !is_open(self, &atom) && !blockers.iter().any(|&term| self.eval.has_meta(term)) {
                return self.fail(context, Reason::TooLarge, small, large);
            }
            let part = self.eval.size_plus(atom.0, atom.1);
            self.postpone(context, Goal::SizeFits(part, large), &blockers)?;
        }
        Ok(())
    }

    /// The order on two weak-head forms, if one is a type of sizes and the other is one too, or a meta.
    pub(super) fn size_types_below(&mut self, context: Context<'a>, small: Term, large: Term) -> Option<Unified> {
        match (self.eval.as_sizes(small), self.eval.as_sizes(large)) {
            (Some(_), Some(Sizes::All)) => Some(Ok(())),
            (Some(Sizes::Below(this)), Some(Sizes::Below(that))) => Some(self.size_fits(context, this, that)),
            (Some(Sizes::Below(_)), None) => self.guess_bound(context, large, small, (small, large)),
            (None, Some(Sizes::Below(_))) => self.guess_bound(context, small, large, (small, large)),
            _ => None,
        }
    }

    /// A meta that is above or below `Size< b` is `Size<` of some size, which need not be `b`.
    fn guess_bound(&mut self, context: Context<'a>, open: Term, known: Term, sides: (Term, Term)) -> Option<Unified> {
        let (Node::Meta(meta, spine), Node::Def(below, _)) = (self.eval.node(open), self.eval.node(known)) else {
            return None;
        };
        let info = self.meta_info(meta);
        if self.mode != Mode::Solve
            || !self.is_assignable(meta)
            || self.eval.elims(spine).len() != info.context.len() as usize
        {
            return None;
        }
        let ty = self.size_type();
        let (_, bound) = self.child_meta(meta, info.context, ty);
        let (value, own) = (self.eval.def(below, &[bound.into()]), self.eval.variables(info.context.len()));
        let own = self.eval.meta(meta, own);
        let solved = self.compare(info.context, &super::compare::TYPES, own, value);
        Some(solved.and_then(|()| self.compare_below(context, &super::compare::TYPES, sides.0, sides.1)))
    }

    /// Holds a new meta to the bound that its type gives it.
    #[cold]
    pub(super) fn bound_meta(&mut self, meta: Meta, term: Term) {
        let info = self.meta_info(meta);
        let (context, target) = self.eval.open_pis(info.context, info.ty, u32::MAX);
        if let (Some(Sizes::Below(bound)), MetaKind::Hole) = (self.eval.as_sizes(target), info.kind)
            && self.eval.size_view(bound) != Size::Infinite
        {
            let arguments = &self.eval.variables(context.len())[info.context.len() as usize..];
            let size = self.eval.apply(term, arguments);
            let (above, mut blockers) = (self.eval.size_plus(size, 1), self.eval.metas_of(bound));
            blockers.push(meta);
            self.sleep(context, Goal::SizeFits(above, bound), &blockers);
        }
    }

    pub(super) fn has_some_size(&mut self, context: Context<'a>, ty: Term) -> Unified {
        let outcome = match self.eval.as_sizes(ty) {
            Some(Sizes::Below(bound)) => self.is_size_positive(context, bound),
            _ => self.eval.reduce(ty).blocker().map_or(Ok(true), |_| Err(ty)),
        };
        match outcome {
            Ok(true) => Ok(()),
            Ok(false) => self.fail(context, Reason::NoSize, ty, ty),
            Err(blocker) => self.postpone(context, Goal::Inhabited(ty), &[blocker]),
        }
    }

    /// Whether `Size< bound` is sure to have an element. If a meta is in the way, a term with that meta.
    pub(in crate::unify) fn is_size_positive(&mut self, context: Context<'a>, bound: Term) -> Result<bool, Term> {
        let Size::Max(atoms) = self.eval.size_view(bound) else { return Ok(true) };
        let mut blocker = atoms.iter().map(|&(atom, _)| atom).find(|&atom| self.eval.reduce(atom).blocker().is_some());
        let mut is_positive = atoms.iter().any(|&(_, offset)| offset > 0);
        for (level, variable) in context.iter_back() {
            let below = self.eval.var(level);
            for (above, offset) in self.eval.sizes_above(context, below) {
                is_positive |= offset < 0 && atoms.iter().any(|&(atom, _)| atom == above);
            }
            let open = match self.eval.as_sizes(variable.ty) {
                Some(Sizes::Below(bound)) => bound,
                _ => variable.ty,
            };
            blocker = blocker.or(self.eval.reduce(open).blocker().map(|_| open));
        }
        blocker.filter(|_| !is_positive).map_or(Ok(is_positive), Err)
    }
}

impl Goal {
    /// The demand that a size of the type `actual` is one of the type `expected`, if both are types of sizes.
    /// A size may be below a bound though its type is not, as `i` is in `Size< ↑ i`.
    pub(crate) fn for_size(eval: &mut Eval<'_>, size: Term, actual: Term, expected: Term) -> Option<Goal> {
        let Sizes::Below(bound) = eval.as_sizes(expected)? else { return None };
        let (own, view) = (eval.as_sizes(actual)?, eval.size_view(size));
        let is_path = |&(atom, _): &Atom| matches!(eval.node(atom), Node::Var(..) | Node::Meta(..));
        Some(match (own, view) {
            (Sizes::Below(own), Size::Max(atoms)) if !atoms.iter().all(is_path) => Goal::SizeFits(own, bound),
            (Sizes::Below(own), _) if eval.zonk(own) == eval.zonk(bound) => Goal::SizeFits(own, own),
            _ => Goal::SizeFits(eval.size_plus(size, 1), bound),
        })
    }
}
