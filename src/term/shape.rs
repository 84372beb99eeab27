//! The patterns of a function's clauses without their terms: all that reflection needs beside the bodies.

use super::clause::{Clause, Pattern};
use super::name::{FileId, QName};
use super::symbol::Symbol;
use super::{Constant, Node, Store};

#[derive(Clone, Debug)]
pub(crate) enum Shape {
    /// With its level in the clause's context, and its name.
    Var(u32, Symbol),
    Absurd(u32),
    Dot,
    Con(QName, Vec<Shape>),
    Literal(Constant),
    Proj(QName),
}

/// Every function keeps these, so they are packed: in prefix order, a word with a tag and a number for each pattern,
/// and then its other numbers. The variables with which a clause starts in order, its module's parameters, take none.
#[derive(Debug, PartialEq)]
pub(crate) struct Shapes {
    words: Box<[u32]>,
    literals: Box<[Constant]>,
}

const TAG_BITS: u32 = 3;
const VAR: u32 = 0;
const ABSURD: u32 = 1;
const DOT: u32 = 2;
const CON: u32 = 3;
const LITERAL: u32 = 4;
const PROJ: u32 = 5;

impl Shapes {
    /// `parameters` is the length of the context that the function is defined in.
    pub(crate) fn of(store: &Store<'_>, parameters: u32, clauses: &[Clause<'_>]) -> Shapes {
        let (mut words, mut literals) = (smallvec::SmallVec::<[u32; 64]>::new(), Vec::new());
        for clause in clauses {
            let is_plain = |(level, pattern): &(u32, &Pattern)| matches!(pattern, Pattern::Var(own) if own == level);
            let plain = (0..parameters).zip(&clause.patterns).take_while(is_plain).count();
            words.extend([
                (plain as u32) << 1 | u32::from(clause.body.is_some()),
                (clause.patterns.len() - plain) as u32,
            ]);
            let mut pending: smallvec::SmallVec<[&Pattern; 16]> = clause.patterns[plain..].iter().rev().collect();
            while let Some(pattern) = pending.pop() {
                let mut put = |tag, number: u32, others: &[u32]| {
                    words.push(number << TAG_BITS | tag);
                    words.extend_from_slice(others);
                };
                match *pattern {
                    Pattern::Var(level) => put(VAR, level, &[clause.context.get(level).binder.name.to_bits()]),
                    Pattern::Absurd(level) => put(ABSURD, level, &[]),
                    Pattern::Con(constructor, ref parts) => {
                        let name = store.sig.name(constructor);
                        put(CON, name.file.0, &[name.index, parts.len() as u32]);
                        pending.extend(parts.iter().rev());
                    }
                    Pattern::Literal(term) if let Node::Constant(index) = store.node(term) => {
                        put(LITERAL, literals.len() as u32, &[]);
                        literals.push(store.constant_at(index).clone());
                    }
                    Pattern::Dot(_) | Pattern::Literal(_) => put(DOT, 0, &[]),
                    Pattern::Proj(field) => put(PROJ, store.sig.name(field).file.0, &[store.sig.name(field).index]),
                }
            }
        }
        Shapes { words: words[..].into(), literals: literals.into() }
    }

    /// Each clause's patterns, and whether it has a body.
    pub(crate) fn clauses(&self) -> impl Iterator<Item = (Vec<Shape>, bool)> {
        let mut words = self.words.iter().copied();
        std::iter::from_fn(move || {
            let first = words.next()?;
            let mut shapes: Vec<Shape> = (0..first >> 1).map(|level| Shape::Var(level, Symbol::UNDERSCORE)).collect();
            shapes.append(&mut self.read_list(&mut words)?);
            Some((shapes, first & 1 == 1))
        })
    }

    fn read_list(&self, words: &mut dyn Iterator<Item = u32>) -> Option<Vec<Shape>> {
        (0..words.next()?).map(|_| crate::stack::grow(|| self.read(words))).collect()
    }

    fn read(&self, words: &mut dyn Iterator<Item = u32>) -> Option<Shape> {
        let word = words.next()?;
        let number = word >> TAG_BITS;
        Some(match word & ((1 << TAG_BITS) - 1) {
            VAR => Shape::Var(number, Symbol::from_bits(words.next()?)),
            ABSURD => Shape::Absurd(number),
            CON => Shape::Con(QName { file: FileId(number), index: words.next()? }, self.read_list(words)?),
            LITERAL => Shape::Literal(self.literals[number as usize].clone()),
            PROJ => Shape::Proj(QName { file: FileId(number), index: words.next()? }),
            _ => Shape::Dot,
        })
    }
}
