//! A head with its spine: hidden arguments, operators, projections and numerals.

use super::layout::{Piece, holes};
use super::{Detail, Printer, enclosed};
use crate::eval::Telescope;
use crate::term::attribute::Assoc;
use crate::term::builtin::Builtin;
use crate::term::definition::Origin;
use crate::term::modality::Hiding;
use crate::term::{Context, Def, Elim, Node, Spine, Term};

/// A name and the arguments gathered for it so far.
struct Call {
    name: String,
    fixity: Option<(Assoc, f64)>,
    /// The record, if the name is a field.
    record: Option<Piece>,
    arguments: Vec<Piece>,
    shows_hidden: bool,
}

impl Call {
    fn new(name: String) -> Call {
        Call { name, fixity: None, record: None, arguments: Vec::new(), shows_hidden: false }
    }

    fn finish(self, detail: Detail) -> Piece {
        // A field that is an operator is written with its record's module open.
        let is_open = detail == Detail::AsWritten && (1..=self.arguments.len()).contains(&holes(&self.name));
        match self.record.filter(|_| !is_open) {
            None if !self.shows_hidden && detail != Detail::QualifiedNames => {
                Piece::mixfix(&self.name, self.fixity, self.arguments)
            }
            record => Piece::atom(self.name).applied(record).applied(self.arguments),
        }
    }
}

impl Printer<'_, '_> {
    pub(super) fn application(&mut self, term: Term, ty: Term) -> Piece {
        if let Some(value) = self.numeral(term) {
            return Piece::atom(value.to_string());
        }
        let node = self.eval.node(term);
        let spine = node.spine().unwrap_or(Spine::EMPTY);
        let (call, head_type, skipped) = match node {
            Node::Var(level, _) => {
                let name = self.names.by_level.get(level as usize).cloned().unwrap_or_default();
                (Call::new(name), self.context.get(level).ty, 0)
            }
            Node::Meta(meta, _) => (Call::new(format!("_{}", meta.0)), Term::UNKNOWN, self.eval.meta_arity(meta)),
            Node::Def(def, _) => (self.call_of(def), self.eval.type_of_def(def), self.inherited(def, spine)),
            Node::Con(def, _) => (self.call_of(def), self.constructor_type(def, ty), 0),
            Node::Bound(index, _) => (Call::new(format!("#{index}")), Term::UNKNOWN, 0),
            _ => return Piece::atom("_"),
        };
        let call = if matches!(node, Node::Meta(..)) { Call { shows_hidden: true, ..call } } else { call };
        match self.phrase(node) {
            Some((length, def, name)) => self.spine(Call { name, ..self.call_of(def) }, node, head_type, length),
            None => self.spine(call, node, head_type, skipped as usize),
        }
    }

    fn numeral(&mut self, mut term: Term) -> Option<u64> {
        for successors in 0..u64::from(u16::MAX) {
            match self.eval.node(term) {
                Node::Nat(value) => return value.checked_add(successors),
                Node::Con(def, _) if self.eval.sig.is_builtin(def, Builtin::Zero) => return Some(successors),
                Node::Con(def, spine) if self.eval.sig.is_builtin(def, Builtin::Suc) => {
                    term = self.eval.elims(spine).first()?.argument()?;
                }
                _ => break,
            }
        }
        None
    }

    fn call_of(&self, def: Def) -> Call {
        let definition = self.eval.sig.get(def);
        let name = match definition.function().map(|function| function.origin) {
            Some(Origin::PatternLambda) => "(λ { … })".to_owned(),
            Some(Origin::AbsurdLambda) => "(λ ())".to_owned(),
            Some(Origin::With(parent)) => format!("({} with …)", self.eval.sig.lookup(parent).name),
            _ => self.name_of(def),
        };
        Call { fixity: definition.fixity, ..Call::new(name) }
    }

    /// How many leading arguments are the parameters of a module that the term is inside, which nobody writes.
    fn inherited(&mut self, def: Def, spine: Spine) -> u32 {
        let definition = self.eval.sig.get(def);
        let is_left_out = match definition.function().map(|function| function.origin) {
            _ if self.detail > Detail::AsWritten => false,
            Some(Origin::PatternLambda | Origin::AbsurdLambda) => true,
            Some(Origin::With(_)) => false,
            _ => self.eval.identity_prefix(spine) >= definition.context_len as usize && self.has_own_parameters(def),
        };
        if is_left_out { definition.context_len } else { 0 }
    }

    /// Whether the context starts with the definition's module parameters, and not just with as many variables.
    fn has_own_parameters(&mut self, def: Def) -> bool {
        let definition = self.eval.sig.get(def);
        let is_local = self.eval.sig.name(def).file == self.eval.sig.file;
        let ty = self.eval.type_of_def(def);
        let (parameters, _) = self.eval.open_pis(Context::EMPTY, ty, definition.context_len);
        is_local
            && parameters
                .iter_back()
                .all(|(level, own)| self.eval.zonk(own.ty) == self.eval.zonk(self.context.get(level).ty))
    }

    fn constructor_type(&mut self, def: Def, expected: Term) -> Term {
        let Some(constructor) = self.eval.sig.get(def).constructor() else { return Term::UNKNOWN };
        let expected = self.eval.whnf(expected);
        match self.eval.node(expected) {
            Node::Def(owner, spine) if self.eval.sig.name(owner) == constructor.owner => {
                self.eval.type_of_constructor(def, spine)
            }
            _ => {
                let ty = self.eval.type_of_def(def);
                self.eval.type_at(ty, &vec![Elim::from(Term::UNKNOWN); constructor.parameters as usize])
            }
        }
    }

    fn spine(&mut self, mut call: Call, node: Node, head_type: Term, skipped: usize) -> Piece {
        let elims = self.eval.elims(node.spine().unwrap_or(Spine::EMPTY));
        let mut telescope = Telescope::new(head_type);
        for (place, elim) in elims.iter().enumerate() {
            if self.fuel == 0 {
                call.arguments.push(Piece::atom("…"));
                break;
            }
            if let Some(field) = elim.field() {
                let record = self.eval.extend(node.with_spine(Spine::EMPTY), &elims[..place]);
                let ty = telescope.rest(self.eval);
                telescope = Telescope::new(self.field_type(field, ty, record));
                if place >= skipped {
                    let record = (!self.is_method(field)).then(|| call.finish(self.detail));
                    call = Call { record, ..self.call_of(field) };
                }
                self.fuel -= 1;
                continue;
            }
            let hiding = telescope.peek_through(self.eval).map_or(Hiding::Visible, |binder| binder.hiding);
            if place >= skipped && (hiding == Hiding::Visible || self.detail > Detail::AsWritten) {
                let domain = telescope.domain(self.eval);
                let argument = self.term(elim.term(), domain);
                call.shows_hidden |= hiding != Hiding::Visible;
                let is_visible = hiding == Hiding::Visible;
                call.arguments.push(if is_visible { argument } else { Piece::atom(enclosed(hiding, &argument.text)) });
            }
            telescope.push(self.eval, elim.term());
        }
        call.finish(self.detail)
    }

    fn field_type(&mut self, field: Def, record_type: Term, record: Term) -> Term {
        let record_type = self.eval.whnf(record_type);
        let count = self.eval.sig.get(field).field().map_or(0, |field| field.parameters as usize);
        let parameters = match self.eval.node(record_type) {
            Node::Def(_, spine) if self.eval.elims(spine).len() == count => spine,
            _ => self.eval.spine(&vec![Elim::from(Term::UNKNOWN); count]),
        };
        self.eval.type_of_field(field, parameters, record)
    }
}
