//! Large naturals and long strings on the machine. They live beside its heap and are freed with it, so a loop that
//! makes one in each round leaves none in the store.

use std::rc::Rc;

use num_bigint::BigUint;

use super::Machine;
use super::heap::{Ref, Tag};
use crate::eval::primitive::{Value, arithmetic};
use crate::term::builtin::{Builtin, Primitive};
use crate::term::{Constant, Node, Term};

#[derive(Clone)]
enum Large {
    Natural(Rc<BigUint>),
    /// The text from this offset on, so that taking off a character copies nothing.
    Text(Rc<str>, usize),
}

/// The values that `Tag::Nat` objects without fields point to.
#[derive(Default)]
pub(super) struct LargeValues(Vec<Large>);

impl Machine<'_, '_> {
    /// The bytes that it has taken bring the next collection nearer, by as many words as take as long to collect.
    fn allocate_large(&mut self, value: Large, bytes: usize) -> Ref {
        self.threshold = self.threshold.saturating_sub(bytes / 64);
        self.large.0.push(value);
        self.heap.allocate(Tag::Nat, self.large.0.len() as u32 - 1, [].into_iter())
    }

    #[inline(always)]
    pub(super) fn is_large(&self, value: Ref) -> bool {
        self.heap.is(value, Tag::Nat) && self.heap.fields(value).is_empty()
    }

    /// Drops the values that a collection has left without an object.
    pub(super) fn sweep_large(&mut self) {
        if !self.large.0.is_empty() {
            let old = std::mem::take(&mut self.large.0);
            self.heap.renumber_large(|number| {
                self.large.0.push(old[number as usize].clone());
                self.large.0.len() as u32 - 1
            });
        }
    }

    pub(super) fn large_term(&mut self, value: Ref) -> Term {
        match self.large.0[self.heap.info(value) as usize].clone() {
            Large::Natural(number) => self.eval.natural(&number),
            Large::Text(text, start) => self.eval.constant(Constant::String(text[start..].into())),
        }
    }

    /// A value in the form that matching and comparison know: a large one becomes a literal of the store.
    #[inline(always)]
    pub(super) fn as_literal(&mut self, value: Ref) -> Ref {
        if self.is_large(value) { self.load_large(value) } else { value }
    }

    #[cold]
    fn load_large(&mut self, value: Ref) -> Ref {
        let term = self.large_term(value);
        let head = self.head(term);
        let literal = self.heap.allocate(Tag::Applied, head, [].into_iter());
        self.heap.forward(value, literal);
        literal
    }

    /// An evaluated operand, if it is a natural or a string.
    fn operand(&self, value: Ref) -> Option<Large> {
        let value = value.field().is_none().then(|| self.heap.follow(value))?;
        match self.heap.tag(value) {
            Tag::Nat if self.is_large(value) => Some(self.large.0[self.heap.info(value) as usize].clone()),
            Tag::Nat => Some(Large::Natural(Rc::new(self.heap.as_nat(value)?.into()))),
            Tag::Applied => match self.eval.node(self.code.heads[self.heap.info(value) as usize].term) {
                Node::Constant(index) => match self.eval.constant_at(index) {
                    Constant::Natural(number) => Some(Large::Natural(Rc::new(number.clone()))),
                    Constant::String(text) => Some(Large::Text(Rc::from(&**text), 0)),
                    _ => None,
                },
                _ => None,
            },
            _ => None,
        }
    }

    /// The result of a primitive at the operands on the stack, if it may be large.
    pub(super) fn compute_large(&mut self, primitive: Primitive) -> Option<Ref> {
        use Primitive::*;
        if !matches!(
            primitive,
            NatPlus | NatMinus | NatTimes | NatDivSucAux | NatModSucAux | StringAppend | StringUncons
        ) {
            return None;
        }
        let operands: Vec<Large> =
            self.stack[self.base..].iter().rev().map(|&it| self.operand(it)).collect::<Option<_>>()?;
        match (primitive, &operands[..]) {
            (StringAppend, [Large::Text(left, from), Large::Text(right, start)]) => {
                let parts = [&left[*from..], &right[*start..]];
                let bytes = parts[0].len() + parts[1].len();
                self.eval.charge(bytes as u64 / arithmetic::BYTES_PER_STEP);
                Some(self.allocate_large(Large::Text(parts.concat().into(), 0), bytes))
            }
            (StringUncons, [Large::Text(text, start)]) => {
                let first = text[*start..].chars().next()?;
                let rest = self.allocate_large(Large::Text(text.clone(), start + first.len_utf8()), 0);
                let first = self.eval.constant(Constant::Char(first));
                let first = self.head(first);
                let first = self.heap.allocate(Tag::Applied, first, [].into_iter());
                let pair = self.construct_builtin(Builtin::Pair, &[first, rest])?;
                self.construct_builtin(Builtin::Just, &[pair])
            }
            _ => {
                let natural = |operand: &Large| match operand {
                    Large::Natural(number) => Some(Value::Nat((**number).clone())),
                    Large::Text(..) => None,
                };
                let values: Vec<Value> = operands.iter().map(natural).collect::<Option<_>>()?;
                self.eval.charge(arithmetic::work(primitive, values.iter().map(Value::size)));
                let Value::Nat(number) = arithmetic::big(primitive, &values)? else { return None };
                let bytes = (number.bits() / 8) as usize;
                Some(match u64::try_from(&number) {
                    Ok(small) => self.heap.allocate_nat(small),
                    Err(_) => self.allocate_large(Large::Natural(Rc::new(number)), bytes),
                })
            }
        }
    }

    fn construct_builtin(&mut self, builtin: Builtin, fields: &[Ref]) -> Option<Ref> {
        let constructor = self.eval.sig.builtin(builtin)?;
        let constructor = self.eval.con(constructor, &[]);
        let head = self.head(constructor);
        Some(self.heap.allocate(Tag::Applied, head, fields.iter().copied()))
    }
}
