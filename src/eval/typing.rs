//! The types of terms that are known to be well typed.

use super::{Eval, Whnf};
use crate::term::builtin::Builtin;
use crate::term::cube::Cube;
use crate::term::definition::Record;
use crate::term::reflected::Reflected;
use crate::term::{Binder, Constant, Context, Def, Elim, Elims, Node, Spine, Term};

/// A function type that is being applied. Arguments are substituted into a part only when it is asked for,
/// so that a long telescope is walked once.
#[derive(Clone)]
pub(crate) struct Telescope {
    rest: Term,
    pending: Elims,
    /// A path type and its ends, while `rest` shows it as a function on the interval.
    path: Option<(Term, [Term; 2])>,
}

impl Telescope {
    pub(crate) fn new(ty: Term) -> Telescope {
        Telescope { rest: ty, pending: Elims::new(), path: None }
    }

    /// The next binder, if the type reduces to a Π.
    #[inline]
    pub(crate) fn peek(&mut self, eval: &mut Eval<'_>) -> Option<Binder> {
        if let (Node::Pi(binder, ..), None) = (eval.node(self.rest), self.path) {
            return Some(binder);
        }
        let rest = self.rest(eval);
        let reduced = eval.whnf(rest);
        let Node::Pi(binder, ..) = eval.node(reduced) else { return None };
        self.rest = reduced;
        Some(binder)
    }

    /// As [`Telescope::peek`], but a path counts as a function on the interval.
    #[inline]
    pub(crate) fn peek_through(&mut self, eval: &mut Eval<'_>) -> Option<Binder> {
        self.peek(eval).or_else(|| eval.sig.has_interval().then(|| self.peek_path(eval))?)
    }

    fn peek_path(&mut self, eval: &mut Eval<'_>) -> Option<Binder> {
        let reduced = eval.whnf(self.rest);
        let path = eval.as_path(reduced)?;
        let (interval, codomain) = (eval.cube(Cube::Interval, &[]), eval.under_line(path.family));
        self.path = Some((self.rest, path.ends));
        self.rest = eval.pi(Binder::PLAIN, interval, codomain);
        Some(Binder::PLAIN)
    }

    /// As [`Telescope::peek_through`], where typing promises a binder. If there is none, the term is noted as ill typed.
    pub(crate) fn expect(&mut self, eval: &mut Eval<'_>) -> Binder {
        self.peek_through(eval).unwrap_or_else(|| {
            eval.met_ill_typed |= !eval.has_meta(self.rest);
            Binder::PLAIN
        })
    }

    /// The ends of the path, if that is what the last peek has found.
    pub(crate) fn ends(&self) -> Option<[Term; 2]> {
        self.path.map(|(_, ends)| ends)
    }

    /// As [`Telescope::push`]. It returns the argument as a path takes it, if this is one.
    #[inline]
    pub(crate) fn supply(&mut self, eval: &mut Eval<'_>, argument: Term) -> Term {
        let ends = self.ends();
        self.push(eval, argument);
        ends.map_or(argument, |ends| eval.point(argument, ends))
    }

    /// The next domain, after a successful [`Telescope::peek`].
    #[inline]
    pub(crate) fn domain(&self, eval: &mut Eval<'_>) -> Term {
        let Node::Pi(_, domain, _) = eval.node(self.rest) else { return self.rest.missing_part() };
        eval.instantiate_all(domain, &self.pending)
    }

    /// Supplies the next argument, after a successful [`Telescope::peek`].
    #[inline]
    pub(crate) fn push(&mut self, eval: &Eval<'_>, argument: Term) {
        let Node::Pi(binder, _, codomain) = eval.node(self.rest) else { return self.rest = self.rest.missing_part() };
        if binder.binds {
            self.pending.push(argument.into());
        }
        (self.rest, self.path) = (codomain, None);
    }

    /// The type that is left.
    #[inline]
    pub(crate) fn rest(&mut self, eval: &mut Eval<'_>) -> Term {
        if let Some((path, _)) = self.path.take() {
            self.rest = path;
        }
        self.rest = eval.instantiate_all(self.rest, &self.pending);
        self.pending.clear();
        self.rest
    }

    /// The outermost node of the type that is left, before any argument is substituted.
    pub(crate) fn outline(&self, eval: &Eval<'_>) -> Node {
        eval.node(self.rest)
    }
}

/// A record type whose fields are known and can be seen from here.
#[derive(Clone, Copy)]
pub(crate) struct RecordType<'a> {
    pub(crate) def: Def,
    pub(crate) record: &'a Record,
    pub(crate) constructor: Def,
    pub(crate) parameters: Spine,
}

impl<'a> Eval<'a> {
    /// The record that a type in weak-head form is.
    pub(crate) fn as_record(&mut self, ty: Term) -> Option<RecordType<'a>> {
        let Node::Def(def, parameters) = self.node(ty) else { return None };
        let record = self.sig.get(def).record()?;
        let constructor = self.sig.handle(record.constructor?);
        let is_applied = self.elims(parameters).len() == record.parameters as usize;
        (is_applied && self.is_transparent(def)).then_some(RecordType { def, record, constructor, parameters })
    }

    /// The record with η that a constructor builds.
    pub(crate) fn eta_record_of(&mut self, constructor: Def) -> Option<(Def, &'a Record)> {
        let owner = self.sig.get(constructor).constructor()?.owner;
        let def = self.sig.handle(owner);
        self.sig.get(def).record().filter(|record| record.eta && self.is_transparent(def)).map(|record| (def, record))
    }

    /// A function type at some arguments. It is the error term if the type has too few Πs.
    pub(crate) fn type_at(&mut self, ty: Term, arguments: &[Elim]) -> Term {
        let mut telescope = Telescope::new(ty);
        for argument in arguments {
            telescope.peek_through(self);
            telescope.push(self, argument.term());
        }
        telescope.rest(self)
    }

    /// A definition's type at its leading arguments. It is remembered, since module parameters recur.
    pub(crate) fn type_of_instance(&mut self, def: Def, arguments: Spine) -> Term {
        if arguments == Spine::EMPTY {
            return self.type_of_def(def);
        }
        if let Some(&known) = self.cache.instances.get(&(def, arguments)) {
            return known;
        }
        let ty = self.type_of_def(def);
        let (mut rest, elims) = (ty, self.elims(arguments));
        let result = self.type_at(ty, elims);
        // Only plain substitution is remembered: reduction may rest on a speculation or on a seal.
        let is_plain = elims.iter().all(|_| match self.node(rest) {
            Node::Pi(_, _, codomain) => std::mem::replace(&mut rest, codomain) != codomain,
            _ => false,
        });
        if is_plain {
            self.cache.instances.insert((def, arguments), result);
        }
        result
    }

    /// Notes the type of a definition in the context that it was declared in, which has this length.
    pub(crate) fn remember_instance(&mut self, def: Def, len: u32, ty: Term) {
        let (own, ty) = (self.identity(len), self.zonk(ty));
        self.cache.instances.insert((def, own), ty);
        self.cache.supplied.push((def, own));
    }

    /// The type of a constructor's arguments and result, given the spine of its data or record type.
    pub(crate) fn type_of_constructor(&mut self, constructor: Def, type_arguments: Spine) -> Term {
        let count = self.sig.get(constructor).constructor().map_or(0, |constructor| constructor.parameters as usize);
        let parameters = match self.elims(type_arguments) {
            all if all.len() == count => type_arguments,
            all if all.len() > count && self.identity_prefix(type_arguments) >= count => self.identity(count as u32),
            all if all.len() > count => self.spine(&all[..count]),
            _ => return Term::UNKNOWN,
        };
        self.type_of_instance(constructor, parameters)
    }

    /// The type of `value .field`, given the parameters of its record type.
    pub(crate) fn type_of_field(&mut self, field: Def, parameters: Spine, value: Term) -> Term {
        let ty = self.type_of_instance(field, parameters);
        self.type_at(ty, &[value.into()])
    }

    /// The type of `head` applied to `elims`, where `ty` is that of `head`. On failure, the type that is in the way.
    pub(crate) fn type_after(&mut self, head: Term, ty: Term, elims: &[Elim]) -> Result<Term, Whnf> {
        let mut telescope = Telescope::new(ty);
        for (place, elim) in elims.iter().enumerate() {
            match elim.field() {
                None if telescope.peek_through(self).is_some() => telescope.push(self, elim.term()),
                field => {
                    let rest = telescope.rest(self);
                    let rest = self.reduce(rest);
                    let (Some(field), Node::Def(_, parameters), None) = (field, self.node(rest.term), rest.blocker())
                    else {
                        return Err(rest);
                    };
                    let value = self.apply(head, &elims[..place]);
                    telescope = Telescope::new(self.type_of_field(field, parameters, value));
                }
            }
        }
        Ok(telescope.rest(self))
    }

    /// The type of a variable or a definition with a spine, or of a literal.
    pub(crate) fn type_of_neutral(&mut self, context: Context<'a>, term: Term) -> Result<Term, Whnf> {
        let node = self.node(term);
        let (ty, spine) = match node {
            Node::Var(level, spine) => (context.get(level).ty, spine),
            Node::Def(def, spine) => (self.type_of_def(def), spine),
            _ => return self.type_of_literal(term).ok_or(Whnf::rigid(term)),
        };
        let head = self.intern(node.with_spine(Spine::EMPTY));
        self.type_after(head, ty, self.elims(spine))
    }

    /// The type of a literal or a level, if the builtin is bound.
    pub(crate) fn type_of_literal(&mut self, term: Term) -> Option<Term> {
        self.builtin_type(match self.node(term) {
            Node::Nat(_) => Builtin::Natural,
            Node::Max(..) | Node::Plus(..) => Builtin::Level,
            Node::Constant(index) => match self.constant_at(index) {
                Constant::Natural(_) => Builtin::Natural,
                Constant::Float(_) => Builtin::Float,
                Constant::Word(_) => Builtin::Word,
                Constant::Name(_) => Reflected::Name.into(),
                Constant::Meta(_) => Reflected::Meta.into(),
                Constant::Char(_) => Builtin::Char,
                Constant::String(_) => Builtin::String,
            },
            _ => return None,
        })
    }

    /// The type and the tactic of a domain that is written with `@tactic`.
    #[inline]
    pub(crate) fn tactic_of(&self, domain: Term) -> Option<(Term, Term)> {
        let Node::Def(def, spine) = self.node(domain) else { return None };
        let [.., ty, tactic] = self.elims(spine) else { return None };
        let is_mark =
            self.sig.get(def).function().is_some_and(|it| it.origin == crate::term::definition::Origin::TacticMark);
        is_mark.then(|| (ty.term(), tactic.term()))
    }

    pub(crate) fn builtin_type(&mut self, builtin: Builtin) -> Option<Term> {
        if builtin == Builtin::Level && self.cache.level_type.is_some() {
            return self.cache.level_type;
        }
        let def = self.sig.builtin(builtin)?;
        let ty = self.def(def, &[]);
        if builtin == Builtin::Level {
            self.cache.level_type = Some(ty);
        }
        Some(ty)
    }

    /// Moves up to `limit` Πs of a type into the context, and returns what is left of the type.
    pub(crate) fn open_pis(&mut self, mut context: Context<'a>, ty: Term, limit: u32) -> (Context<'a>, Term) {
        let mut telescope = Telescope::new(ty);
        for _ in 0..limit {
            let Some(binder) = telescope.peek(self) else { break };
            let variable = self.var(context.len());
            context = context.push(self.arena, binder, telescope.domain(self));
            telescope.push(self, variable);
        }
        (context, telescope.rest(self))
    }

    /// A definition takes the variables of its context as they are, so the irrelevant ones lack their wrapper.
    pub(crate) fn mark_irrelevant_parameters(&mut self, context: Context<'a>, term: Term) -> Term {
        let Node::Def(def, spine) = self.node(term) else { return term };
        let is_bare = |solver: &Self, elim: Elim| {
            let level = elim.argument().and_then(|argument| solver.as_var(argument));
            level.is_some_and(|level| level < context.restricted() && context.get(level).binder.is_irrelevant())
        };
        if !self.elims(spine).iter().any(|&elim| is_bare(self, elim)) {
            return term;
        }
        let (mut elims, mut ty) = (Elims::from_slice(self.elims(spine)), self.type_of_def(def));
        for elim in &mut elims {
            let Node::Pi(binder, _, codomain) = self.node(ty) else { break };
            if is_bare(self, *elim) {
                *elim = self.argument_for(binder, elim.term()).into();
            }
            ty = codomain;
        }
        self.def(def, &elims)
    }
}
