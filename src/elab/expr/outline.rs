//! The outline of the type that an instance ends in, which rules most instances out without unifying anything.

use smallvec::SmallVec;

use crate::elab::Elab;
use crate::term::definition::Kind;
use crate::term::{Def, Elim, Node, Spine, Term};
use crate::unify::{MetaKind, Unifier};

/// How many marks an outline has at most.
const MOST_MARKS: usize = 16;

/// A way from a class down through the arguments of type formers: a 1, and then a byte for each step. The way to a
/// literal ends in a byte of its own, since a literal is no reason to rule out a constructor.
pub(super) type Way = u32;

const TO_LITERAL: Way = 0xFF;

/// What a type is sure to have at the end of a way. Two terms with different heads are never equal.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Head {
    /// A type former, or a constructor of a data type.
    Name(Def),
    /// The low bits of a literal.
    Number(u32),
    Function,
    Sort,
    /// Any variable of the context: η can make two of them equal.
    Variable,
}

#[derive(Clone)]
pub(super) enum Outline {
    /// It ends in a variable, perhaps a parameter of its module. Such a definition is never a candidate.
    Variable,
    /// A name that does not unfold, and the marks of its arguments.
    Class(Def, Marks),
    Unknown,
}

#[derive(Clone, Default)]
pub(super) struct Marks(pub(super) SmallVec<[(Way, Head); 2]>);

impl Marks {
    pub(super) fn at(&self, way: Way) -> Option<Head> {
        self.0.iter().find(|mark| mark.0 == way).map(|mark| mark.1)
    }
}

impl Outline {
    /// As [`Outline::may_solve`], for a local instance, which may end in a variable.
    pub(super) fn may_solve_locally(&self, goal: &Outline) -> bool {
        matches!(self, Outline::Variable) || self.may_solve(goal)
    }
    pub(super) fn may_solve(&self, goal: &Outline) -> bool {
        match (self, goal) {
            (Outline::Variable, _) | (Outline::Class(..), Outline::Variable) => false,
            (Outline::Class(this, these), Outline::Class(that, those)) => {
                this == that && these.0.iter().all(|&(way, head)| those.at(way).is_none_or(|other| other == head))
            }
            _ => true,
        }
    }
}

impl Elab<'_> {
    pub(super) fn outline(&mut self, mut ty: Term) -> Outline {
        loop {
            ty = self.eval().whnf(ty);
            match self.view().node(ty) {
                Node::Pi(_, _, codomain) => ty = codomain,
                Node::Bound(..) | Node::Var(..) => return Outline::Variable,
                Node::Def(class, spine) if self.sig().get(class).function().is_none() => {
                    let mut marks = Marks::default();
                    self.mark_arguments(class, spine, 1, &mut marks);
                    return Outline::Class(class, marks);
                }
                _ => return Outline::Unknown,
            }
        }
    }

    /// Only the class's own arguments are reduced. Those further down are taken as they are written.
    fn mark_arguments(&mut self, former: Def, spine: Spine, way: Way, marks: &mut Marks) {
        let (unused, mut below) = (&self.sig().get(former).unused, SmallVec::<[_; 4]>::new());
        for (place, argument) in (0..TO_LITERAL).zip(self.view().elims(spine).iter().copied().map_while(Elim::argument))
        {
            if unused.get(place as usize) == Some(&true) || marks.0.len() == MOST_MARKS {
                continue;
            }
            let (argument, way) = (self.body_of_family(argument, way == 1), way << 8 | place);
            let is_fixed = !self.view().has_meta(argument) && self.view().loose(argument) == 0;
            let head = match self.view().node(argument) {
                Node::Def(def, spine) if matches!(self.sig().get(def).kind, Kind::Data(_) | Kind::Record(_)) => {
                    below.push((def, spine, way));
                    Head::Name(def)
                }
                Node::Def(def, _) if self.is_postulated_type(def) => Head::Name(def),
                Node::Con(constructor, _) if self.builds_data(constructor) => Head::Name(constructor),
                Node::Nat(value) if way >> 24 == 0 => {
                    marks.0.push((way << 8 | TO_LITERAL, Head::Number(value as u32)));
                    continue;
                }
                Node::Pi(..) => Head::Function,
                Node::Universe(..) => Head::Sort,
                Node::Var(..) if is_fixed => Head::Variable,
                Node::Meta(meta, _) if self.solver.meta_info(meta).kind == MetaKind::Rigid => Head::Variable,
                _ => continue,
            };
            marks.0.push((way, head));
        }
        for (def, spine, way) in below.into_iter().filter(|&(.., way)| way >> 24 == 0) {
            self.mark_arguments(def, spine, way, marks);
        }
    }

    /// Whether the goal waits for a meta at a place where the type that an instance ends in has a head.
    pub(super) fn hides_mark(&mut self, goal: Term, mut instance: Term) -> bool {
        while let Node::Pi(_, _, codomain) = {
            instance = self.eval().whnf(instance);
            self.view().node(instance)
        } {
            instance = codomain;
        }
        let mut pairs = std::collections::VecDeque::from([(goal, instance)]);
        for _ in 0..4 * MOST_MARKS {
            let Some((goal, instance)) = pairs.pop_front() else { break };
            let instance = self.eval().whnf(instance);
            let has_head = match self.view().node(instance) {
                Node::Def(def, _) => self.sig().get(def).function().is_none(),
                Node::Con(constructor, _) => self.builds_data(constructor),
                node => matches!(node, Node::Pi(..) | Node::Universe(..) | Node::Nat(_)),
            };
            if has_head {
                let goal = self.eval().reduce(goal);
                if goal.blocker().is_some_and(|meta| self.solver.meta_info(meta).kind != MetaKind::Rigid) {
                    return true;
                }
                pairs.extend(self.view().children(goal.term).zip(self.view().children(instance)));
            }
        }
        false
    }

    /// What stands under the λs of a term. By η, it has the head that the term has when it is applied.
    fn body_of_family(&mut self, mut term: Term, reduces: bool) -> Term {
        loop {
            term = if reduces { self.eval().whnf(term) } else { self.eval().resolve(term) };
            match self.view().node(term) {
                Node::Lam(_, body) => term = body,
                _ => return term,
            }
        }
    }

    fn builds_data(&self, constructor: Def) -> bool {
        self.sig().get(constructor).constructor().is_some_and(|it| self.sig().lookup(it.owner).data().is_some())
    }

    /// Whether it is a postulate that makes a type, and that no rule can rewrite.
    fn is_postulated_type(&mut self, def: Def) -> bool {
        if self.sig().get(def).kind != Kind::Postulate || self.options.rewriting {
            return false;
        }
        let mut ty = self.eval().type_of_def(def);
        while let Node::Pi(_, _, codomain) = self.view().node(ty) {
            ty = codomain;
        }
        matches!(self.view().node(ty), Node::Universe(..))
    }

    /// Whether a type is like `{A : Set} → A`. Agda never tries a local instance of such a type.
    pub(crate) fn ends_in_own_variable(&mut self, mut ty: Term) -> bool {
        loop {
            ty = self.eval().whnf(ty);
            match self.view().node(ty) {
                Node::Pi(_, _, codomain) => ty = codomain,
                node => return matches!(node, Node::Bound(..)),
            }
        }
    }
}
