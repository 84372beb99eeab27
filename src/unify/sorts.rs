//! The sorts of types. A type is elaborated without its sort, which is worked out only when something needs it.

use super::compare::TYPES;
use super::{Goal, Reason, Solver, Unified, Usage};
use crate::term::Family;
use crate::term::builtin::Builtin;
use crate::term::{Context, Elims, Node, Term, nested};

/// What is known of a sort before it is worked out.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Size {
    /// It is a universe at some level, and so are the sorts of its parts. The family may be known too.
    Small(Option<Family>),
    Unknown,
}

impl Size {
    fn is_small(self) -> bool {
        self != Size::Unknown
    }
}

/// A sort, or else a term whose metas stand in the way.
type Sorted = Result<Term, Term>;

fn family(sort: Node) -> Option<Family> {
    if let Node::Universe(family, _) | Node::Omega(family, _) = sort { Some(family) } else { None }
}

impl<'a> Solver<'a> {
    pub(super) fn compare_sorts(&mut self, context: Context<'a>, left: Term, right: Term) -> Unified {
        match (self.plain_sort(left), self.plain_sort(right)) {
            (this, that) if family(this) != family(that) => self.fail(context, Reason::Differ, left, right),
            (Node::Universe(..), Node::Universe(..)) if self.eval.options.relaxed.one_universe => Ok(()),
            (Node::Universe(_, this), Node::Universe(_, that))
                if self.compare(context, &super::compare::Type::Known(Term::SET), this, that).is_ok() =>
            {
                Ok(())
            }
            (Node::Omega(..), Node::Omega(..)) if self.eval.options.omega_in_omega => Ok(()),
            (this, that) if this == that => Ok(()),
            (this, _) if self.eval.options.type_in_type && family(this).is_some() => Ok(()),
            _ if self.mismatch.reason == Reason::Undecided && self.mode != super::Mode::Solve => Err(super::Failed),
            _ => self.fail(context, Reason::Differ, left, right),
        }
    }

    /// Without `--level-universe`, the sort of levels is `Set`.
    fn plain_sort(&self, sort: Term) -> Node {
        match self.eval.node(sort) {
            Node::LevelUniv if !self.eval.options.level_universe => Node::Universe(Family::Set, Term::LEVEL_ZERO),
            node => node,
        }
    }

    pub(super) fn is_sort(&mut self, context: Context<'a>, ty: Term) -> Unified {
        let reduced = self.eval.reduce(ty);
        match self.eval.node(reduced.term) {
            Node::Universe(..) | Node::Omega(..) | Node::LevelUniv | Node::SizeUniv | Node::AnySort => Ok(()),
            Node::Error | Node::Unknown => Ok(()),
            _ if reduced.blocker().is_none() => self.fail(context, Reason::NotASort, ty, ty),
            Node::Meta(meta, _) if self.eval.options.relaxed.guessed_types && self.is_assignable(meta) => {
                self.compare(context, &TYPES, reduced.term, Term::SET)
            }
            _ => match self.forced_sort(context, reduced.term) {
                Some(sort) => self.compare(context, &TYPES, reduced.term, sort),
                None => {
                    self.metas.has_open_sort = true;
                    self.postpone(context, Goal::IsSort(ty), &[reduced.term])
                }
            },
        }
    }

    /// The one sort whose own sort is this large one, if there is just one.
    fn large_sort_in(&mut self, above: Term) -> Option<Term> {
        let above = self.eval.whnf(above);
        let Node::Omega(family, height) = self.eval.node(above) else { return None };
        let height = height.checked_sub(1).or(self.eval.options.omega_in_omega.then_some(0))?;
        let is_unique = family == Family::Strict || (family == Family::Set && !self.eval.options.prop);
        is_unique.then(|| self.eval.intern(Node::Omega(family, height)))
    }

    /// For a meta that must be a sort, the form that its own sort leaves to it: in `Set ℓ`, `Set` of a new meta.
    fn forced_sort(&mut self, context: Context<'a>, ty: Term) -> Option<Term> {
        let Node::Meta(meta, _) = self.eval.node(ty) else { return None };
        let above = self.type_of_any(context, ty).ok()?;
        let is_open = self.mode == super::Mode::Solve && self.is_assignable(meta) && !self.eval.options.level_universe;
        let family = match self.size_of(above) {
            // `Set ℓ` shares its sort with `Prop ℓ`, and `Set` with the universe of ticks.
            Size::Small(Some(Family::Set)) if self.eval.options.prop || self.eval.options.guarded => return None,
            Size::Small(family) => family.filter(|&family| family >= Family::Set)?,
            Size::Unknown => return self.large_sort_in(above).filter(|_| is_open),
        };
        is_open.then(|| self.any_universe(context, family))
    }

    fn any_universe(&mut self, context: Context<'a>, family: Family) -> Term {
        let ty = self.eval.builtin_type(Builtin::Level);
        let level = ty.map_or(Term::LEVEL_ZERO, |ty| self.hole(context, ty, Usage::default()));
        self.eval.universe(family, level)
    }

    fn size_of(&mut self, sort: Term) -> Size {
        let sort = self.eval.whnf(sort);
        if let Node::Universe(family, _) = self.plain_sort(sort) { Size::Small(Some(family)) } else { Size::Unknown }
    }

    /// Under `--type-in-type` every sort will do, so one is worked out only if that may solve a meta.
    fn ignores_sorts(&self) -> bool {
        self.has_one_universe() && !self.metas.has_open_sort
    }

    fn has_one_universe(&self) -> bool {
        self.eval.options.type_in_type && !self.eval.options.prop && !self.eval.options.two_level
    }

    pub(super) fn has_sort(&mut self, context: Context<'a>, ty: Term, sort: Term) -> Unified {
        let reduced = self.eval.whnf(sort);
        if matches!(self.eval.node(ty), Node::Pi(..))
            && self.eval.has_meta(ty)
            && let Some(small) = self.forced_sort(context, reduced)
        {
            self.compare(context, &TYPES, reduced, small)?;
        }
        let size = self.size_of(sort);
        if sort == Term::ANY_SORT
            || (self.ignores_sorts() && size.is_small() && !self.eval.has_meta(ty))
            || (self.eval.options.relaxed.one_universe && size.is_small())
        {
            return Ok(());
        }
        match self.sort_of(context, ty, size)? {
            Ok(found) => self.compare_below(context, &TYPES, found, sort),
            Err(_) if self.has_one_universe() && size.is_small() => Ok(()),
            Err(_) if let Some(part) = self.must_be_large(context, ty, reduced)? => {
                self.compare(context, &TYPES, part, reduced)?;
                self.has_sort(context, ty, sort)
            }
            Err(_) if !self.eval.options.cumulativity && self.is_of_other_family(context, ty, sort) => {
                self.fail(context, Reason::Misfit, ty, sort)
            }
            // The type must not be applied or projected while its own sort is awaited.
            Err(_) if matches!(self.eval.node(reduced), Node::Pi(..)) || self.eval.as_record(reduced).is_some() => {
                self.fail(context, Reason::Misfit, ty, sort)
            }
            Err(blocker) => self.postpone(context, Goal::HasSort(ty, sort), &[blocker, sort]),
        }
    }

    /// For an arrow in a large sort that one side is too small to explain: the meta that is the other side's sort.
    fn must_be_large(&mut self, context: Context<'a>, ty: Term, sort: Term) -> Unified<Option<Term>> {
        let (Node::Pi(binder, domain, codomain), Node::Omega(_, height)) = (self.eval.node(ty), self.eval.node(sort))
        else {
            return Ok(None);
        };
        if binder.binds || self.mode != super::Mode::Solve || self.eval.options.cumulativity {
            return Ok(None);
        }
        let (Ok(domain), Ok(codomain)) =
            (self.sort_of(context, domain, Size::Unknown)?, self.sort_of(context, codomain, Size::Unknown)?)
        else {
            return Ok(None);
        };
        let [domain, codomain] = [domain, codomain].map(|sort| self.eval.whnf(sort));
        let is_strict = family(self.eval.node(sort)) == Some(Family::Strict);
        let is_smaller = |sort, is_domain| match self.eval.node(sort) {
            Node::Universe(Family::Interval, _) => is_domain,
            Node::Universe(family, _) => family == Family::Set || ((is_domain || is_strict) && family == Family::Prop),
            Node::Omega(family, own) => {
                own < height && (family == Family::Set || ((is_domain || is_strict) && family == Family::Prop))
            }
            _ => false,
        };
        let is_open = |sort| matches!(self.eval.node(sort), Node::Meta(meta, spine) if self.is_assignable(meta) && self.eval.identity_prefix(spine) == self.eval.elims(spine).len());
        // The family of a domain does not show, unless it is strict.
        let shows = !(self.eval.options.prop || self.eval.options.level_universe) || is_strict;
        Ok(if is_open(codomain) && is_smaller(domain, true) {
            Some(codomain)
        } else {
            (shows && is_open(domain) && is_smaller(codomain, false)).then_some(domain)
        })
    }

    /// Whether what is known of a type rules a sort out. A domain that is still unknown can only make it strict.
    fn is_of_other_family(&mut self, context: Context<'a>, ty: Term, sort: Term) -> bool {
        let families = self.eval.family_of(context, ty).zip(self.eval.family_of_sort(sort));
        families.is_some_and(|(found, expected)| found != expected && expected != Family::Strict)
    }

    /// Two types that cannot be compared yet must still have one sort. One that waits for an instance says nothing yet:
    /// the level that it would give may be a part of that instance's own type.
    pub(super) fn compare_sorts_of(&mut self, context: Context<'a>, left: Term, right: Term) -> Unified {
        match (self.sort_of(context, left, Size::Unknown)?, self.sort_of(context, right, Size::Unknown)?) {
            (Ok(this), Ok(that))
                if [this, that].into_iter().all(|it| self.size_of(it).is_small() && !self.awaits_instance(it)) =>
            {
                self.compare(context, &TYPES, this, that)
            }
            _ => Ok(()),
        }
    }

    fn awaits_instance(&mut self, term: Term) -> bool {
        self.eval.metas_of(term).into_iter().any(|meta| self.meta_info(meta).kind == super::MetaKind::Instance)
    }

    /// The sort of a type, if no meta is in the way.
    pub(super) fn known_sort(&mut self, context: Context<'a>, ty: Term) -> Option<Term> {
        self.sort_of(context, ty, Size::Unknown).ok()?.ok()
    }

    pub(super) fn type_fits(&mut self, context: Context<'a>, ty: Term, sort: Term) -> Unified {
        if self.ignores_sorts() {
            return Ok(());
        }
        // Only the lowest sort leaves the parts of the type no choice.
        let size = if self.eval.normalise(sort) == Term::SET {
            Size::Small((!self.eval.options.prop).then_some(Family::Set))
        } else {
            Size::Unknown
        };
        match self.sort_of(context, ty, size)? {
            // A size takes no room.
            Ok(found) if self.eval.whnf(found) == self.eval.intern(Node::SizeUniv) => Ok(()),
            Ok(found) => self.sort_fits(context, found, sort),
            Err(_) if self.has_one_universe() => Ok(()),
            Err(blocker) => self.postpone(context, Goal::TypeFits(ty, sort), &[blocker, sort]),
        }
    }

    pub(super) fn sort_fits(&mut self, context: Context<'a>, small: Term, large: Term) -> Unified {
        let (this, that) = (self.eval.reduce(small), self.eval.reduce(large));
        let least = if self.eval.options.prop { Family::Prop } else { Family::Set };
        match (self.plain_sort(this.term), self.plain_sort(that.term)) {
            (Node::Meta(..), Node::Universe(family, Term::LEVEL_ZERO)) if family == least => {
                self.compare(context, &TYPES, small, large)
            }
            (this, that) if family(this).zip(family(that)).is_some_and(|(this, that)| !this.is_within(that)) => {
                self.fail(context, Reason::TooLarge, small, large)
            }
            _ if this.term == that.term || self.has_one_universe() => Ok(()),
            _ if this.term.is_blank() || that.term.is_blank() => Ok(()),
            (Node::Universe(..), Node::Omega(..)) => Ok(()),
            (this, that) if self.eval.options.type_in_type && family(this).and(family(that)).is_some() => Ok(()),
            (Node::Universe(_, this), Node::Universe(_, that)) => self.level_fits(context, this, that),
            (Node::Omega(_, this), Node::Omega(_, that)) if this <= that || self.eval.options.omega_in_omega => Ok(()),
            _ if this.blocker().is_some() || that.blocker().is_some() => {
                self.postpone(context, Goal::SortFits(small, large), &[small, large])
            }
            _ => self.fail(context, Reason::TooLarge, small, large),
        }
    }

    fn sort_of(&mut self, context: Context<'a>, ty: Term, size: Size) -> Unified<Sorted> {
        let ty = self.eval.resolve(ty);
        match self.eval.node(ty) {
            Node::Universe(family, _) if self.eval.options.type_in_type => {
                return Ok(Ok(self.eval.universe(family.above(), Term::LEVEL_ZERO)));
            }
            Node::Universe(family, level) => {
                let above = self.eval.level_plus(level, 1);
                return Ok(Ok(self.eval.universe(family.above(), above)));
            }
            Node::Omega(family, height) => {
                return Ok(Ok(self.eval.intern(Node::Omega(family.above(), crate::term::raised(height, 1)))));
            }
            Node::SizeUniv => return Ok(Ok(self.eval.intern(Node::Omega(Family::Set, 0)))),
            Node::LevelUniv => {
                let one = self.eval.level_constant(1);
                return Ok(Ok(self.eval.set(one)));
            }
            Node::Var(level, crate::term::Spine::EMPTY) => return Ok(Ok(context.get(level).ty)),
            Node::Meta(..) => return Ok(self.sort_of_neutral(context, ty)),
            Node::Pi(..) | Node::Var(..) | Node::Def(..) => {}
            _ => return Ok(Ok(ty.missing_part())),
        }
        let key = (ty, context.prefix(self.eval.top(ty)).identity());
        if let Some(&known) = self.known.sorts.get(&key) {
            return Ok(Ok(known));
        }
        let sorted = match self.eval.node(ty) {
            Node::Pi(..) => nested!(self.eval, self.sort_of_pi(context, ty, size))?,
            _ => self.sort_of_neutral(context, ty),
        };
        // A sort that mentions a new meta may use more of the context than the type does.
        if let Ok(sort) = sorted.map(|sort| self.eval.zonk(sort))
            && !self.is_speculating()
            && self.eval.top(sort) <= self.eval.top(ty)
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
            Err(_) => Ok(Term::UNKNOWN),
        }
    }

    fn sort_of_pi(&mut self, outer: Context<'a>, mut ty: Term, size: Size) -> Unified<Sorted> {
        let (mut context, mut variables) = (outer, Elims::new());
        let mut total: Result<Node, Term> = Ok(Node::AnySort);
        loop {
            let (part, next) = match self.eval.node(ty) {
                Node::Pi(binder, domain, codomain) if total == Ok(Node::AnySort) || self.eval.loose(ty) > 0 => {
                    (domain, Some((binder, codomain)))
                }
                _ => (ty, None),
            };
            let part = self.eval.instantiate_all(part, &variables);
            // The family of a Π is that of its codomain, unless some part is strict. A proposition does not show as a domain.
            let size = match size {
                Size::Small(Some(Family::Strict)) => Size::Small(None),
                Size::Small(Some(_)) if next.is_some() && self.eval.options.prop => Size::Small(None),
                size => size,
            };
            let sort = match self.sort_of(context, part, size)? {
                Ok(sort) => self.sort_outside(outer, context, sort, size)?,
                Err(blocker) => Err(blocker),
            };
            total = match (total, sort) {
                // Sizes count only as the codomain.
                (Ok(total), Ok(sort)) if next.is_some() && self.eval.node(sort) == Node::SizeUniv => Ok(total),
                (Ok(total), Ok(sort)) if next.is_some() && family(self.eval.node(sort)) == Some(Family::Interval) => {
                    Ok(self.join_sorts(total, self.eval.node(Term::SET)))
                }
                (Ok(total), Ok(sort)) => Ok(self.join_sorts(total, self.plain_sort(sort))),
                (Err(blocker), _) | (_, Err(blocker)) => Err(blocker),
            };
            let Some((binder, codomain)) = next else { return Ok(total.map(|total| self.eval.intern(total))) };
            if binder.binds {
                variables.push(self.eval.var(context.len()).into());
                context = context.push(self.eval.arena, binder, part);
            }
            ty = codomain;
        }
    }

    /// What a part's sort, in the context `inner`, adds to the sort of a Π in the context `outer`.
    fn sort_outside(&mut self, outer: Context<'a>, inner: Context<'a>, sort: Term, size: Size) -> Unified<Sorted> {
        let reduced = self.eval.reduce(sort);
        let (family, level) = match (self.eval.node(reduced.term), size) {
            (Node::Universe(family, level), _) => (family, Some(self.eval.zonk(level))),
            (_, Size::Small(Some(family))) if reduced.blocker().is_some() => (family, None),
            _ if reduced.blocker().is_some() => return Ok(Err(reduced.term)),
            _ => return Ok(Ok(reduced.term)),
        };
        let level =
            level.map(|level| if self.eval.top(level) > outer.len() { self.eval.normalise(level) } else { level });
        match level {
            Some(level) if self.eval.top(level) <= outer.len() => Ok(Ok(self.eval.universe(family, level))),
            Some(_) if self.eval.options.type_in_type => Ok(Ok(self.eval.universe(family, Term::LEVEL_ZERO))),
            Some(level) if !self.eval.has_meta(level) => Ok(Ok(self.eval.intern(Node::Omega(family, 0)))),
            _ if size.is_small() && self.mode == super::Mode::Solve => {
                let small = self.any_universe(outer, family);
                self.compare(inner, &TYPES, sort, small)?;
                Ok(Ok(small))
            }
            Some(level) if self.has_rigid_variable(level, outer.len()) => {
                Ok(Ok(self.eval.intern(Node::Omega(family, 0))))
            }
            _ => Ok(Err(reduced.term)),
        }
    }

    fn has_rigid_variable(&mut self, level: Term, start: u32) -> bool {
        let view = self.eval.level_view(level);
        view.atoms.iter().any(|&(atom, _)| matches!(self.eval.node(atom), Node::Var(level, _) if level >= start))
    }

    fn join_sorts(&mut self, domain: Node, codomain: Node) -> Node {
        let joined = family(domain).unwrap_or(Family::Set).arrow(family(codomain).unwrap_or(Family::Set));
        match (domain, codomain) {
            (Node::AnySort, sort) => sort,
            (Node::Universe(..), Node::SizeUniv) => Node::SizeUniv,
            (Node::Universe(_, this), Node::Universe(_, that)) => {
                Node::Universe(joined, self.eval.level_max(0, [this, that]))
            }
            (Node::Omega(_, this), Node::Omega(_, that)) => Node::Omega(joined, this.max(that)),
            (Node::Error, _) | (_, Node::Error) => Node::Error,
            (Node::Unknown, _) | (_, Node::Unknown) => Node::Unknown,
            (Node::Omega(_, height), _) | (_, Node::Omega(_, height)) => Node::Omega(joined, height),
            (Node::LevelUniv, Node::LevelUniv) => Node::LevelUniv,
            _ => Node::Omega(joined, 0),
        }
    }
}
