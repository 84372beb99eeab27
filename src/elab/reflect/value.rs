//! Building the values of the reflected syntax, and taking them apart as far as they are looked at.

use super::{Blocker, Ran, Stop};
use crate::elab::Elab;
use crate::kernel::builtin::required;
use crate::scope::ast::Name;
use crate::term::builtin::Builtin;
use crate::term::modality::{Hiding, Modality, Quantity, Relevance};
use crate::term::name::{QName, SectionId};
use crate::term::reflected::{QuotedName, Reflected as R};
use crate::term::symbol::Symbol;
use crate::term::{Binder, Constant, Elim, Elims, Meta, Node, Term};
use crate::unify::Unifier;

/// The sorts that can be quoted by name, in the order of their numbers.
pub(super) const SORTS: [&str; 7] = ["Set", "Prop", "SSet", "Setω", "Propω", "SSetω", "LevelUniv"];

impl<'a> Elab<'a> {
    /// A builtin constructor, applied.
    pub(super) fn make(&mut self, constructor: impl Into<Builtin>, arguments: &[Term]) -> Term {
        match required(&mut self.site(), constructor.into()) {
            Ok(def) => self.eval().con(def, &arguments.iter().map(|&argument| argument.into()).collect::<Elims>()),
            Err(_) if self.faults > self.block.faults => self.skip(),
            Err(problem) => self.recover(Err(problem)),
        }
    }

    pub(super) fn make_list(&mut self, elements: &[Term]) -> Term {
        let end = self.make(Builtin::Nil, &[]);
        elements.iter().rev().fold(end, |rest, &element| self.make(Builtin::Cons, &[element, rest]))
    }

    pub(super) fn make_bool(&mut self, value: bool) -> Term {
        self.make(if value { Builtin::True } else { Builtin::False }, &[])
    }

    pub(super) fn make_nat(&mut self, value: u32) -> Term {
        self.eval().intern(Node::Nat(value.into()))
    }

    pub(super) fn make_text(&mut self, text: impl Into<Box<str>>) -> Term {
        self.eval().constant(Constant::String(text.into()))
    }

    pub(super) fn make_unit(&mut self) -> Ran<'a, Term> {
        let unit = required(&mut self.site(), Builtin::Unit)?;
        let constructor = self.sig().get(unit).record().and_then(|record| record.constructor).ok_or(Stop::Spoilt)?;
        let constructor = self.eval().sig.handle(constructor);
        Ok(self.eval().con(constructor, &[]))
    }

    pub(super) fn make_hiding(&mut self, hiding: Hiding) -> Term {
        let constructor = match hiding {
            Hiding::Visible => R::Visible,
            Hiding::Hidden => R::Hidden,
            Hiding::Instance => R::Instance,
        };
        self.make(constructor, &[])
    }

    pub(super) fn make_quantity(&mut self, modality: Modality) -> Term {
        self.make(if modality.quantity() == Quantity::Erased { R::Erased } else { R::Plenty }, &[])
    }

    pub(super) fn make_arg(&mut self, binder: Binder, value: Term) -> Term {
        let relevance = self.make(if binder.is_irrelevant() { R::Irrelevant } else { R::Relevant }, &[]);
        let (hiding, quantity) = (self.make_hiding(binder.hiding), self.make_quantity(binder.modality));
        let modality = self.make(R::MakeModality, &[relevance, quantity]);
        let info = self.make(R::MakeArgInfo, &[hiding, modality]);
        self.make(R::MakeArg, &[info, value])
    }

    /// The literal for a name, declared yet or not.
    pub(crate) fn name_literal(&mut self, def: QName, via: &[SectionId]) -> Term {
        let (module, name, fixity) = match self.source.name(def) {
            Some(info) => (info.module, info.name, info.fixity),
            None if let Some(&(module, name)) = self.reflection.spellings.get(&def) => (module, name, None),
            None if def.file == QuotedName::SORTS => {
                (Symbol::new("Agda.Primitive"), Symbol::new(SORTS[def.index as usize]), None)
            }
            None => {
                let definition = self.sig().lookup(def);
                (definition.module, definition.name, definition.fixity)
            }
        };
        let fixity = fixity.map(|(assoc, level)| (assoc, level.to_bits()));
        self.eval().constant(Constant::Name(Box::new(QuotedName { def, via: via.into(), module, name, fixity })))
    }

    /// Whether a name comes from this file, but not from its source.
    pub(super) fn is_made_up(&self, name: QName) -> bool {
        name.file == self.sig().file && name.is_made_up()
    }

    pub(super) fn meta_literal(&mut self, meta: Meta) -> Term {
        let number = u64::from(self.sig().file.0) << 32 | u64::from(meta.0);
        self.eval().constant(Constant::Meta(number))
    }

    /// The weak-head form of a value.
    fn forced(&mut self, value: Term) -> Ran<'a, Term> {
        self.eval().step();
        let reduced = self.eval().reduce(value);
        match reduced.blocker() {
            Some(meta) => Err(Stop::Blocked(Blocker::Meta(meta))),
            None if reduced.term.is_blank() => Err(Stop::Spoilt),
            None => Ok(reduced.term),
        }
    }

    pub(super) fn not_canonical(&mut self, value: Term) -> Stop<'a> {
        let value = self.eval().whnf(value);
        let note = format!("it is stuck at: {}", self.eval().show(Default::default(), value));
        Stop::Malformed(self.error("bad-reflection", "a value that the macro needs does not compute").note(note))
    }

    /// The builtin constructor or operation at the head of a value, and its arguments.
    pub(super) fn read_form(&mut self, value: Term) -> Ran<'a, (Builtin, &'a [Elim])> {
        if self.reflection.bound != self.sig().builtins.len() {
            let builtins: Vec<(Builtin, QName)> =
                self.sig().builtins.iter().map(|(&role, &name)| (role, name)).collect();
            self.reflection.bound = builtins.len();
            self.reflection.roles =
                builtins.into_iter().map(|(role, name)| (self.eval().sig.handle(name), role)).collect();
        }
        let value = self.forced(value)?;
        match self.view().node(value) {
            Node::Con(def, spine) | Node::Def(def, spine) if let Some(&role) = self.reflection.roles.get(&def) => {
                Ok((role, self.view().elims(spine)))
            }
            _ => Err(self.not_canonical(value)),
        }
    }

    /// The same for the reflected syntax: its constructors have at most three arguments, and the rest are filler.
    pub(super) fn view_syntax(&mut self, value: Term) -> Ran<'a, (R, [Term; 3])> {
        let reduced = self.forced(value)?;
        match (self.read_form(reduced)?, self.view().node(reduced)) {
            ((Builtin::Reflected(role), arguments), Node::Con(..)) => Ok((
                role,
                [0, 1, 2].map(|place| arguments.get(place).map_or(Term::UNKNOWN, |argument| argument.term())),
            )),
            _ => Err(self.not_canonical(value)),
        }
    }

    pub(super) fn read_pair(&mut self, value: Term) -> Ran<'a, (Term, Term)> {
        match self.read_form(value)? {
            (Builtin::Pair | Builtin::Reflected(R::MakeAbs | R::MakeArg), [first, second]) => {
                Ok((first.term(), second.term()))
            }
            _ => Err(self.not_canonical(value)),
        }
    }

    pub(super) fn read_list(&mut self, mut value: Term) -> Ran<'a, Vec<Term>> {
        let mut elements = Vec::new();
        loop {
            match self.read_form(value)? {
                (Builtin::Nil, _) => return Ok(elements),
                (Builtin::Cons, [first, rest]) => {
                    elements.push(first.term());
                    value = rest.term();
                }
                _ => return Err(self.not_canonical(value)),
            }
        }
    }

    pub(super) fn read_bool(&mut self, value: Term) -> Ran<'a, bool> {
        match self.read_form(value)?.0 {
            Builtin::True => Ok(true),
            Builtin::False => Ok(false),
            _ => Err(self.not_canonical(value)),
        }
    }

    /// The literal that a value computes to. A natural number is one once all its successors are known.
    pub(super) fn read_literal(&mut self, value: Term) -> Ran<'a, Term> {
        let (literal, end) = self.eval().numeral(value);
        match (literal, self.forced(end)?) {
            (Some(literal), _) => Ok(literal),
            (None, end) if matches!(self.view().node(end), Node::Constant(_)) => Ok(end),
            _ => Err(self.not_canonical(end)),
        }
    }

    pub(super) fn read_constant(&mut self, value: Term) -> Ran<'a, &'a Constant> {
        let literal = self.read_literal(value)?;
        match self.view().node(literal) {
            Node::Constant(index) => Ok(self.view().constant_at(index)),
            _ => Err(self.not_canonical(value)),
        }
    }

    /// A count or an index. One that is too large to be either comes out as the largest.
    pub(super) fn read_nat(&mut self, value: Term) -> Ran<'a, u32> {
        let literal = self.read_literal(value)?;
        Ok(if let Node::Nat(value) = self.view().node(literal) {
            value.try_into().unwrap_or(u32::MAX)
        } else {
            u32::MAX
        })
    }

    pub(super) fn read_text(&mut self, value: Term) -> Ran<'a, &'a str> {
        if let Constant::String(text) = self.read_constant(value)? { Ok(text) } else { Err(self.not_canonical(value)) }
    }

    pub(super) fn read_name(&mut self, value: Term) -> Ran<'a, &'a QuotedName> {
        if let Constant::Name(name) = self.read_constant(value)? { Ok(name) } else { Err(self.not_canonical(value)) }
    }

    /// A name that has a definition, or that of a sort.
    pub(super) fn read_declared(&mut self, value: Term) -> Ran<'a, Name<'a>> {
        let name = self.read_name(value)?;
        let def = self.eval().sig.handle(name.def);
        match self.sig().is_missing(def) && name.def.file != QuotedName::SORTS {
            true if self.faults > 0 && !self.is_made_up(name.def) => Err(Stop::Spoilt),
            true => Err(self.error("bad-reflection", format!("`{}` has not been declared", name.name)).into()),
            false => Ok(Name { def: name.def, via: &name.via }),
        }
    }

    pub(super) fn read_meta(&mut self, value: Term) -> Ran<'a, Meta> {
        let &Constant::Meta(number) = self.read_constant(value)? else { return Err(self.not_canonical(value)) };
        let meta = Meta(number as u32);
        let is_own = (number >> 32) as u32 == self.sig().file.0 && meta.0 < self.solver.meta_count();
        match is_own.then(|| self.view().solution(meta)) {
            Some(Some(Term::ERROR)) => Err(Stop::Spoilt),
            Some(Some(Term::UNKNOWN)) => Err(self.error("bad-reflection", "this meta has been taken back").into()),
            Some(_) => Ok(meta),
            None => Err(Stop::Malformed(self.error("bad-reflection", "this meta belongs to another module"))),
        }
    }

    pub(super) fn read_hiding(&mut self, value: Term) -> Ran<'a, Hiding> {
        Ok(match self.view_syntax(value)?.0 {
            R::Hidden => Hiding::Hidden,
            R::Instance => Hiding::Instance,
            _ => Hiding::Visible,
        })
    }

    pub(super) fn read_quantity(&mut self, value: Term) -> Ran<'a, Quantity> {
        Ok(if self.view_syntax(value)?.0 == R::Erased { Quantity::Erased } else { Quantity::Plenty })
    }

    /// An `Arg`, as a binder without a name and what it holds.
    pub(super) fn read_arg(&mut self, value: Term) -> Ran<'a, (Binder, Term)> {
        let (info, held) = self.read_pair(value)?;
        let [hiding, modality, _] = self.view_syntax(info)?.1;
        let [relevance, quantity, _] = self.view_syntax(modality)?.1;
        let is_irrelevant = self.view_syntax(relevance)?.0 == R::Irrelevant;
        let modality = Modality::from(if is_irrelevant { Relevance::Irrelevant } else { Relevance::Relevant });
        let modality = modality.with_quantity(self.read_quantity(quantity)?);
        Ok((Binder::new(self.read_hiding(hiding)?, modality, Symbol::UNDERSCORE), held))
    }

    /// The name of a binder, as a macro gives it.
    pub(super) fn read_hint(&mut self, value: Term) -> Ran<'a, Symbol> {
        let text = self.read_text(value)?;
        Ok(if matches!(text, "" | "_") { Symbol::UNDERSCORE } else { Symbol::new(text) })
    }
}
