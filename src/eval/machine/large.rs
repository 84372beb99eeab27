//! Large naturals and long strings on the machine. They live beside its heap and are freed with it, so a loop that
//! makes one in each round leaves none in the store.

use std::rc::Rc;

use num_bigint::BigUint;
use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::Machine;
use super::heap::{Ref, Tag};
use super::text::Text;
use crate::eval::primitive::arithmetic;
use crate::term::builtin::{Builtin, Primitive};
use crate::term::{Constant, Node, Term};

#[derive(Clone)]
enum Large {
    Natural(Rc<BigUint>),
    Text(Text),
}

#[derive(Default)]
pub(super) struct LargeValues {
    /// What `Tag::Nat` objects without fields point to.
    values: Vec<Large>,
    /// The heads that taking a string apart needs: of each character, and of pairs and `just`.
    characters: FxHashMap<char, u32>,
    constructors: Option<[u32; 2]>,
}

impl Machine<'_, '_> {
    /// The bytes that it has taken bring the next collection nearer, by as many words as take as long to collect.
    fn allocate_large(&mut self, value: Large, bytes: usize) -> Ref {
        self.threshold = self.threshold.saturating_sub(bytes / 64);
        self.large.values.push(value);
        self.heap.allocate(Tag::Nat, self.large.values.len() as u32 - 1, [].into_iter())
    }

    #[inline(always)]
    pub(super) fn is_large(&self, value: Ref) -> bool {
        self.heap.is(value, Tag::Nat) && self.heap.fields(value).is_empty()
    }

    /// Drops the values that a collection has left without an object.
    pub(super) fn sweep_large(&mut self) {
        if !self.large.values.is_empty() {
            let old = std::mem::take(&mut self.large.values);
            self.heap.renumber_large(|number| {
                self.large.values.push(old[number as usize].clone());
                self.large.values.len() as u32 - 1
            });
        }
    }

    pub(super) fn large_term(&mut self, value: Ref) -> Term {
        match self.large.values[self.heap.info(value) as usize].clone() {
            Large::Natural(number) => self.eval.natural(&number),
            Large::Text(text) => self.eval.constant(Constant::String((*String::from_utf8_lossy(&text.bytes())).into())),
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
            Tag::Nat if self.is_large(value) => Some(self.large.values[self.heap.info(value) as usize].clone()),
            Tag::Nat => Some(Large::Natural(Rc::new(self.heap.as_nat(value)?.into()))),
            Tag::Applied => match self.eval.node(self.code.heads[self.heap.info(value) as usize].term) {
                Node::Constant(index) => match self.eval.constant_at(index) {
                    Constant::Natural(number) => Some(Large::Natural(Rc::new(number.clone()))),
                    Constant::String(text) => Some(Large::Text(Text::new(text.as_bytes().to_vec()))),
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
        let operands: SmallVec<[Large; 2]> =
            self.stack[self.base..].iter().rev().map(|&it| self.operand(it)).collect::<Option<_>>()?;
        match (primitive, &operands[..]) {
            (StringAppend, [Large::Text(left), Large::Text(right)]) => {
                let (joined, bytes) = left.join(right);
                self.eval.charge(bytes as u64 / arithmetic::BYTES_PER_STEP);
                Some(self.allocate_large(Large::Text(joined), bytes))
            }
            (StringUncons, [Large::Text(text)]) => {
                let ((first, rest), [pair, just]) = (text.split_first()?, self.uncons_constructors()?);
                let (first, rest) = (self.character(first), self.allocate_large(Large::Text(rest), 0));
                let pair = self.heap.allocate(Tag::Applied, pair, [first, rest].into_iter());
                Some(self.heap.allocate(Tag::Applied, just, [pair].into_iter()))
            }
            _ => {
                let numbers = operands.iter().map(|it| if let Large::Natural(it) = it { Some(&**it) } else { None });
                let numbers: SmallVec<[&BigUint; 4]> = numbers.collect::<Option<_>>()?;
                self.eval.charge(arithmetic::work(primitive, numbers.iter().map(|number| number.bits() / 8)));
                arithmetic::natural(primitive, &numbers).map(|number| self.allocate_natural(number))
            }
        }
    }

    fn allocate_natural(&mut self, number: BigUint) -> Ref {
        let bytes = (number.bits() / 8) as usize;
        match u64::try_from(&number) {
            Ok(small) => self.heap.allocate_nat(small),
            Err(_) => self.allocate_large(Large::Natural(Rc::new(number)), bytes),
        }
    }

    /// The image of an evaluated value, if that is a natural.
    #[cold]
    pub(super) fn map_natural(&mut self, value: Ref, change: impl FnOnce(&BigUint) -> BigUint) -> Option<Ref> {
        let Large::Natural(number) = self.operand(value)? else { return None };
        self.eval.charge(number.bits() / 8 / arithmetic::BYTES_PER_STEP);
        Some(self.allocate_natural(change(&number)))
    }

    fn character(&mut self, value: char) -> Ref {
        let head = self.large.characters.get(&value).copied().unwrap_or_else(|| {
            let literal = self.eval.constant(Constant::Char(value));
            let head = self.head(literal);
            self.large.characters.insert(value, head);
            head
        });
        self.heap.allocate(Tag::Applied, head, [].into_iter())
    }

    fn uncons_constructors(&mut self) -> Option<[u32; 2]> {
        if self.large.constructors.is_none() {
            let constructors = [self.eval.sig.builtin(Builtin::Pair)?, self.eval.sig.builtin(Builtin::Just)?];
            self.large.constructors = Some(constructors.map(|constructor| {
                let constructor = self.eval.con(constructor, &[]);
                self.head(constructor)
            }));
        }
        self.large.constructors
    }
}
