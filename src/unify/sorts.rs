//! The sorts of types. A type is elaborated without its sort, which is worked out only when something needs it.

use super::compare::TYPES;
use super::{Goal, Reason, Solver, Unified, Usage};
use crate::term::Family;
use crate::term::builtin::Builtin;
use crate::term::{Context, Elims, Node, Term, nested};

/// What is known of a sort before it is worked out.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Size {
    /// It is some `Set ℓ`, and so are the sorts of its parts.
    Small,
    Unknown,
}

/// A sort, or else a term whose metas stand in the way.
type Sorted = Result<Term, Term>;

impl<'a> Solver<'a> {
    pub(super) fn compare_sorts(&mut self, context: Context<'a>, left: Term, right: Term) -> Unified {
        match (self.plain_sort(left), self.plain_sort(right)) {
            (Node::Universe(..), Node::Universe(..)) if self.options.tog => Ok(()),
            (Node::Universe(Family::Set, this), Node::Universe(Family::Set, that))
                if self.compare(context, &super::compare::Type::Known(Term::SET), this, that).is_ok() =>
            {
                Ok(())
            }
            (Node::Omega(..), Node::Omega(..)) if self.options.omega_in_omega => Ok(()),
            (this, that) if this == that => Ok(()),
            (this, that) if self.options.type_in_type && this != Node::LevelUniv && that != Node::LevelUniv => Ok(()),
            _ if self.mismatch.reason == Reason::Undecided && self.mode != super::Mode::Solve => Err(super::Failed),
            _ => self.fail(context, Reason::Differ, left, right),
        }
    }

    /// Without `--level-universe`, the sort of levels is `Set`.
    fn plain_sort(&self, sort: Term) -> Node {
        match self.node(sort) {
            Node::LevelUniv if !self.options.level_universe => Node::Universe(Family::Set, Term::LEVEL_ZERO),
            node => node,
        }
    }

    pub(super) fn is_sort(&mut self, context: Context<'a>, ty: Term) -> Unified {
        let reduced = self.reduce(ty);
        match self.node(reduced.term) {
            Node::Universe(..) | Node::Omega(..) | Node::LevelUniv | Node::AnySort | Node::Error => Ok(()),
            _ if reduced.blocker().is_none() => self.fail(context, Reason::NotASort, ty, ty),
            Node::Meta(meta, _) if self.options.tog && self.is_assignable(meta) => {
                self.compare(context, &TYPES, reduced.term, Term::SET)
            }
            _ => match self.as_small_sort(context, reduced.term) {
                Some(sort) => self.compare(context, &TYPES, reduced.term, sort),
                None => {
                    self.metas.has_open_sort = true;
                    self.postpone(context, Goal::IsSort(ty), &[reduced.term])
                }
            },
        }
    }

    /// For a meta that must be a sort and is itself in some `Set ℓ`: `Set` of a new meta.
    fn as_small_sort(&mut self, context: Context<'a>, ty: Term) -> Option<Term> {
        let Node::Meta(meta, _) = self.node(ty) else { return None };
        let above = self.type_of_any(context, ty).ok()?;
        let is_open = self.mode == super::Mode::Solve && self.is_assignable(meta) && !self.options.level_universe;
        (is_open && self.size_of(above) == Size::Small).then(|| self.any_small_sort(context))
    }

    pub(crate) fn any_small_sort(&mut self, context: Context<'a>) -> Term {
        let ty = self.builtin_type(Builtin::Level);
        let level = ty.map_or(Term::LEVEL_ZERO, |ty| self.hole(context, ty, Usage::default()));
        self.set(level)
    }

    fn size_of(&mut self, sort: Term) -> Size {
        let sort = self.whnf(sort);
        if matches!(self.plain_sort(sort), Node::Universe(..)) { Size::Small } else { Size::Unknown }
    }

    /// Under `--type-in-type` every sort will do, so one is worked out only if that may solve a meta.
    fn ignores_sorts(&self) -> bool {
        self.options.type_in_type && !self.metas.has_open_sort
    }

    pub(super) fn has_sort(&mut self, context: Context<'a>, ty: Term, sort: Term) -> Unified {
        let reduced = self.whnf(sort);
        if matches!(self.node(ty), Node::Pi(..))
            && self.has_meta(ty)
            && let Some(small) = self.as_small_sort(context, reduced)
        {
            self.compare(context, &TYPES, reduced, small)?;
        }
        let size = self.size_of(sort);
        if sort == Term::ANY_SORT
            || (self.ignores_sorts() && size == Size::Small && !self.has_meta(ty))
            || (self.options.tog && size == Size::Small)
        {
            return Ok(());
        }
        match self.sort_of(context, ty, size)? {
            Ok(found) => self.compare(context, &TYPES, found, sort),
            Err(_) if self.options.type_in_type && size == Size::Small => Ok(()),
            Err(blocker) => self.postpone(context, Goal::HasSort(ty, sort), &[blocker, sort]),
        }
    }

    /// Two types that cannot be compared yet must still have one sort.
    pub(super) fn compare_sorts_of(&mut self, context: Context<'a>, left: Term, right: Term) -> Unified {
        match (self.sort_of(context, left, Size::Unknown)?, self.sort_of(context, right, Size::Unknown)?) {
            (Ok(this), Ok(that)) if self.size_of(this) == Size::Small && self.size_of(that) == Size::Small => {
                self.compare(context, &TYPES, this, that)
            }
            _ => Ok(()),
        }
    }

    /// The sort of a type, if no meta is in the way.
    pub(crate) fn known_sort(&mut self, context: Context<'a>, ty: Term) -> Option<Term> {
        self.sort_of(context, ty, Size::Unknown).ok()?.ok()
    }

    pub(super) fn type_fits(&mut self, context: Context<'a>, ty: Term, sort: Term) -> Unified {
        if self.ignores_sorts() {
            return Ok(());
        }
        // Only the lowest sort leaves the parts of the type no choice.
        let size = if self.normalise(sort) == Term::SET { Size::Small } else { Size::Unknown };
        match self.sort_of(context, ty, size)? {
            Ok(found) => self.sort_fits(context, found, sort),
            Err(_) if self.options.type_in_type => Ok(()),
            Err(blocker) => self.postpone(context, Goal::TypeFits(ty, sort), &[blocker, sort]),
        }
    }

    pub(super) fn sort_fits(&mut self, context: Context<'a>, small: Term, large: Term) -> Unified {
        let (this, that) = (self.reduce(small), self.reduce(large));
        match (self.plain_sort(this.term), self.plain_sort(that.term)) {
            (Node::Meta(..), Node::Universe(Family::Set, Term::LEVEL_ZERO)) => {
                self.compare(context, &TYPES, small, large)
            }
            _ if this.term == that.term || self.options.type_in_type => Ok(()),
            (Node::Error, _) | (_, Node::Error) | (Node::Universe(..), Node::Omega(..)) => Ok(()),
            (Node::Universe(Family::Set, this), Node::Universe(Family::Set, that)) => {
                self.level_fits(context, this, that)
            }
            (Node::Omega(Family::Set, this), Node::Omega(Family::Set, that))
                if this <= that || self.options.omega_in_omega =>
            {
                Ok(())
            }
            _ if this.blocker().is_some() || that.blocker().is_some() => {
                self.postpone(context, Goal::SortFits(small, large), &[small, large])
            }
            _ => self.fail(context, Reason::TooLarge, small, large),
        }
    }

    fn sort_of(&mut self, context: Context<'a>, ty: Term, size: Size) -> Unified<Sorted> {
        let ty = self.resolve(ty);
        match self.node(ty) {
            Node::Universe(..) if self.options.type_in_type => return Ok(Ok(Term::SET)),
            Node::Universe(Family::Set, level) => {
                let above = self.level_plus(level, 1);
                return Ok(Ok(self.set(above)));
            }
            Node::Omega(Family::Set, height) => {
                return Ok(Ok(self.intern(Node::Omega(Family::Set, crate::term::raised(height, 1)))));
            }
            Node::LevelUniv => {
                let one = self.level_constant(1);
                return Ok(Ok(self.set(one)));
            }
            Node::Var(level, crate::term::Spine::EMPTY) => return Ok(Ok(context.get(level).ty)),
            Node::Meta(..) => return Ok(self.sort_of_neutral(context, ty)),
            Node::Pi(..) | Node::Var(..) | Node::Def(..) => {}
            _ => return Ok(Ok(Term::ERROR)),
        }
        let key = (ty, context.prefix(self.top(ty)).identity());
        if let Some(&known) = self.known.sorts.get(&key) {
            return Ok(Ok(known));
        }
        let sorted = match self.node(ty) {
            Node::Pi(..) => nested!(self, self.sort_of_pi(context, ty, size))?,
            _ => self.sort_of_neutral(context, ty),
        };
        // A sort that mentions a new meta may use more of the context than the type does.
        if let Ok(sort) = sorted.map(|sort| self.zonk(sort))
            && !self.is_speculating()
            && self.top(sort) <= self.top(ty)
        {
            self.known.sorts.insert(key, sort);
        }
        Ok(sorted)
    }

    fn sort_of_neutral(&mut self, context: Context<'a>, ty: Term) -> Sorted {
        match self.type_of_any(context, ty) {
            Ok(Term::ANY_SORT) => Err(ty),
            Ok(sort) => Ok(sort),
            Err(stuck) if stuck.blocker().is_some() => Err(stuck.term),
            Err(_) => Ok(Term::ERROR),
        }
    }

    fn sort_of_pi(&mut self, outer: Context<'a>, mut ty: Term, size: Size) -> Unified<Sorted> {
        let (mut context, mut variables) = (outer, Elims::new());
        let mut total: Result<Node, Term> = Ok(Node::AnySort);
        loop {
            let (part, next) = match self.node(ty) {
                Node::Pi(binder, domain, codomain) if total == Ok(Node::AnySort) || self.loose(ty) > 0 => {
                    (domain, Some((binder, codomain)))
                }
                _ => (ty, None),
            };
            let part = self.instantiate_all(part, &variables);
            let sort = match self.sort_of(context, part, size)? {
                Ok(sort) => self.sort_outside(outer, context, sort, size)?,
                Err(blocker) => Err(blocker),
            };
            total = match (total, sort) {
                (Ok(total), Ok(sort)) => Ok(self.join_sorts(total, self.plain_sort(sort))),
                (Err(blocker), _) | (_, Err(blocker)) => Err(blocker),
            };
            let Some((binder, codomain)) = next else { return Ok(total.map(|total| self.intern(total))) };
            if binder.binds {
                variables.push(self.var(context.len()).into());
                context = context.push(self.arena, binder, part);
            }
            ty = codomain;
        }
    }

    /// What a part's sort, in the context `inner`, adds to the sort of a Π in the context `outer`.
    fn sort_outside(&mut self, outer: Context<'a>, inner: Context<'a>, sort: Term, size: Size) -> Unified<Sorted> {
        let reduced = self.reduce(sort);
        let level = match self.node(reduced.term) {
            Node::Universe(Family::Set, level) => Some(self.zonk(level)),
            _ if reduced.blocker().is_some() => None,
            _ => return Ok(Ok(reduced.term)),
        };
        let level = level.map(|level| if self.top(level) > outer.len() { self.normalise(level) } else { level });
        match level {
            Some(level) if self.top(level) <= outer.len() => Ok(Ok(self.set(level))),
            Some(_) if self.options.type_in_type => Ok(Ok(Term::SET)),
            Some(level) if !self.has_meta(level) => Ok(Ok(self.intern(Node::Omega(Family::Set, 0)))),
            _ if size == Size::Small && self.mode == super::Mode::Solve => {
                let small = self.any_small_sort(outer);
                self.compare(inner, &TYPES, sort, small)?;
                Ok(Ok(small))
            }
            Some(level) if self.has_rigid_variable(level, outer.len()) => {
                Ok(Ok(self.intern(Node::Omega(Family::Set, 0))))
            }
            _ => Ok(Err(reduced.term)),
        }
    }

    fn has_rigid_variable(&mut self, level: Term, start: u32) -> bool {
        let view = self.level_view(level);
        view.atoms.iter().any(|&(atom, _)| matches!(self.node(atom), Node::Var(level, _) if level >= start))
    }

    fn join_sorts(&mut self, domain: Node, codomain: Node) -> Node {
        match (domain, codomain) {
            (Node::AnySort, sort) => sort,
            (Node::Universe(Family::Set, this), Node::Universe(Family::Set, that)) => {
                Node::Universe(Family::Set, self.level_max(0, [this, that]))
            }
            (Node::Omega(Family::Set, this), Node::Omega(Family::Set, that)) => {
                Node::Omega(Family::Set, this.max(that))
            }
            (Node::Error, _) | (_, Node::Error) => Node::Error,
            (large @ Node::Omega(..), _) | (_, large @ Node::Omega(..)) => large,
            (Node::LevelUniv, Node::LevelUniv) => Node::LevelUniv,
            _ => Node::Omega(Family::Set, 0),
        }
    }
}
