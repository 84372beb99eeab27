//! Primitive functions: when each one reduces, and the passage between terms and native values.

pub(super) mod arithmetic;
mod float;
mod name;
mod text;

use num_bigint::{BigInt, BigUint, Sign};
use smallvec::SmallVec;

use super::{Eval, Stuck};
use crate::term::Family;
use crate::term::builtin::{Builtin, Primitive, PrimitiveType, Shape};
use crate::term::definition::Kind;
use crate::term::reflected::{QuotedName, Reflected};
use crate::term::{Constant, Elim, Elims, Node, Term, nested};

/// About as many bytes of a string are copied, hashed and stored in the time of one reduction.
const STORED_BYTES_PER_STEP: u64 = 16;

/// A value of some [`Shape`].
pub(super) enum Value {
    Nat(BigUint),
    Int(BigInt),
    Bool(bool),
    Char(char),
    Text(String),
    Float(f64),
    Word(u64),
    Chars(String),
    Maybe(Option<Box<Value>>),
    Pair(Box<Value>, Box<Value>),
    Name(Box<QuotedName>),
    Meta(u64),
    /// A constructor of reflection, applied.
    Made(Reflected, Vec<Value>),
}

impl Value {
    fn maybe(value: Option<Value>) -> Value {
        Value::Maybe(value.map(Box::new))
    }

    fn pair(first: Value, second: Value) -> Value {
        Value::Pair(Box::new(first), Box::new(second))
    }

    /// Roughly its bytes. They count as steps, which keeps a value that doubles in a loop within the limit.
    pub(super) fn size(&self) -> u64 {
        match self {
            Value::Nat(value) => value.bits() / 8,
            Value::Int(value) => value.bits() / 8,
            Value::Text(text) | Value::Chars(text) => text.len() as u64,
            _ => 0,
        }
    }
}

impl Eval<'_> {
    /// The result of a primitive at a spine, or why there is none.
    pub(crate) fn run_primitive(&mut self, primitive: Primitive, elims: &[Elim]) -> Result<Term, Stuck> {
        match (primitive, elims) {
            (Primitive::Cube(cube), _) => return self.run_cube(cube, elims),
            (Primitive::LevelZero, []) => return Ok(Term::LEVEL_ZERO),
            (Primitive::LockUniv, []) => return Ok(self.universe(Family::Lock, Term::LEVEL_ZERO)),
            (Primitive::LevelSuc, [level]) => return Ok(self.level_plus(level.term(), 1)),
            (Primitive::LevelMax, [left, right]) => return Ok(self.level_max(0, [left.term(), right.term()])),
            _ => {}
        }
        match (primitive.ty(), elims) {
            (PrimitiveType::FirstOrder(shapes, _), _) if shapes.len() <= elims.len() => {
                let (operands, projections) = elims.split_at(shapes.len());
                let result = self.run_first_order(primitive, shapes, operands)?;
                Ok(self.apply(result, projections))
            }
            (PrimitiveType::Injective(_), [left, _, proof]) => match self.value_node(proof.term())? {
                Node::Con(..) => self.reflexivity(left.term()),
                _ => Err(Stuck::Rigid),
            },
            (PrimitiveType::Force, [_, _, _, _, value, function, rest @ ..]) => {
                self.value_node(value.term())?;
                let value = self.whnf(value.term());
                let result = self.apply_to(function.term(), value);
                Ok(self.apply(result, rest))
            }
            (PrimitiveType::ForceLemma, [_, _, _, _, value, function]) => {
                self.value_node(value.term())?;
                let result = self.apply_to(function.term(), value.term());
                self.reflexivity(result)
            }
            (PrimitiveType::EraseEquality, [.., left, right, _]) if self.equality_arity() == elims.len() - 1 => {
                self.erase_equality(left.term(), right.term())
            }
            _ => Err(Stuck::Partial),
        }
    }

    /// The node of a term's weak-head form, unless that is neutral.
    fn value_node(&mut self, term: Term) -> Result<Node, Stuck> {
        let reduced = self.reduce(term);
        match (self.node(reduced.term), reduced.stuck) {
            (node @ Node::Def(def, _), _) if matches!(self.sig.get(def).kind, Kind::Data(_) | Kind::Record(_)) => {
                Ok(node)
            }
            (Node::Var(..) | Node::Bound(..) | Node::Def(..), Stuck::Partial) => Err(Stuck::Rigid),
            (Node::Var(..) | Node::Bound(..) | Node::Def(..) | Node::Meta(..), stuck) => Err(stuck),
            (node, _) => Ok(node),
        }
    }

    fn equality_arity(&mut self) -> usize {
        let data = self.sig.builtin(Builtin::Equality).and_then(|equality| self.sig.get(equality).data());
        data.map_or(0, |data| (data.parameters + data.indices) as usize)
    }

    fn reflexivity(&mut self, subject: Term) -> Result<Term, Stuck> {
        let refl = self.sig.builtin(Builtin::Refl).ok_or(Stuck::Rigid)?;
        let takes_subject = self.sig.get(refl).constructor().is_some_and(|refl| refl.arity == 1);
        Ok(self.con(refl, takes_subject.then_some(subject.into()).as_slice()))
    }

    fn erase_equality(&mut self, left: Term, right: Term) -> Result<Term, Stuck> {
        let (this, that) = (self.normalise(left), self.normalise(right));
        if self.same_normal_form(this, that, &mut Default::default()) {
            return self.reflexivity(left);
        }
        match (self.metas_of(this).first(), self.metas_of(that).first()) {
            (Some(&meta), _) | (_, Some(&meta)) => Err(Stuck::Meta(meta)),
            _ => Err(Stuck::Rigid),
        }
    }

    /// Equality of normal forms up to irrelevant arguments and the two ways to write a numeral.
    fn same_normal_form(&mut self, left: Term, right: Term, seen: &mut rustc_hash::FxHashSet<(Term, Term)>) -> bool {
        if left == right || !seen.insert((left, right)) {
            return true;
        }
        let (left, right) = match (self.node(left), self.node(right)) {
            (Node::Con(..), _) | (_, Node::Con(..)) => {
                (self.literal_as_constructor(left), self.literal_as_constructor(right))
            }
            _ => (left, right),
        };
        let fields = |node: Node| node.spine().into_iter().flat_map(|spine| self.elims(spine)).map(|elim| elim.field());
        let heads_agree = match (self.node(left), self.node(right)) {
            (Node::Irrelevant(_), _) | (_, Node::Irrelevant(_)) => return true,
            (Node::Lam(..), Node::Lam(..)) => true,
            (Node::Pi(this, ..), Node::Pi(that, ..)) => this == that,
            (this, that) => {
                let bare = |node: Node| node.with_spine(crate::term::Spine::EMPTY);
                bare(this) == bare(that) && fields(this).eq(fields(that))
            }
        };
        let mut pairs = self.children(left).zip(self.children(right));
        heads_agree && pairs.all(|(this, that)| nested!(self, self.same_normal_form(this, that, seen)))
    }

    fn run_first_order(&mut self, primitive: Primitive, shapes: &[Shape], elims: &[Elim]) -> Result<Term, Stuck> {
        // All heads first: `suc (suc … x) + y` is then refused without a walk down the successors.
        let (mut small, mut heads) = (SmallVec::<[u64; 4]>::new(), SmallVec::<[Node; 4]>::new());
        for elim in elims {
            self.operand_depth += 1;
            let head = self.value_node(elim.term());
            self.operand_depth -= 1;
            let head = head?;
            heads.push(head);
            if let Node::Nat(value) = head {
                small.push(value);
            }
        }
        match arithmetic::small(primitive, &small).filter(|_| small.len() == elims.len()) {
            Some(arithmetic::Small::Nat(value)) => return Ok(self.intern(Node::Nat(value))),
            Some(arithmetic::Small::Bool(value)) => return self.write_value(Value::Bool(value)),
            None => {}
        }
        let mut values = SmallVec::<[Value; 4]>::new();
        for (&shape, head) in shapes.iter().zip(heads) {
            let argument = self.intern(head);
            values.push(self.read_value(shape, argument)?);
        }
        let sizes = values.iter().map(Value::size);
        let work = if primitive.is_arithmetic() {
            arithmetic::work(primitive, sizes)
        } else {
            sizes.sum::<u64>() / STORED_BYTES_PER_STEP
        };
        self.charge(work);
        let result = arithmetic::big(primitive, &values)
            .or_else(|| text::compute(primitive, &values))
            .or_else(|| float::compute(primitive, &values))
            .or_else(|| name::compute(primitive, &values));
        self.write_value(result.ok_or(Stuck::Rigid)?)
    }

    fn read_value(&mut self, shape: Shape, term: Term) -> Result<Value, Stuck> {
        Ok(match (shape, self.value_node(term)?) {
            (Shape::Nat, _) => Value::Nat(self.read_natural(term)?),
            (Shape::List(_), _) => Value::Chars(self.read_characters(term)?),
            (Shape::Int, Node::Con(constructor, spine)) => {
                let [magnitude] = self.elims(spine) else { return Err(Stuck::Rigid) };
                let magnitude = BigInt::from(self.read_natural(magnitude.term())?);
                Value::Int(if self.sig.is_builtin(constructor, Builtin::Pos) { magnitude } else { -magnitude - 1 })
            }
            (_, Node::Constant(index)) => match self.constant_at(index) {
                Constant::Natural(value) => Value::Nat(value.clone()),
                Constant::Float(bits) => Value::Float(f64::from_bits(*bits)),
                Constant::Word(value) => Value::Word(*value),
                Constant::Char(character) => Value::Char(*character),
                Constant::String(text) => Value::Text(text.to_string()),
                Constant::Name(name) => Value::Name(name.clone()),
                Constant::Meta(number) => Value::Meta(*number),
            },
            _ => return Err(Stuck::Rigid),
        })
    }

    fn read_natural(&mut self, mut term: Term) -> Result<BigUint, Stuck> {
        let mut successors = 0u64;
        loop {
            match self.value_node(term)? {
                Node::Nat(value) => return Ok(BigUint::from(value) + successors),
                Node::Constant(index) => match self.constant_at(index) {
                    Constant::Natural(value) => return Ok(value + successors),
                    _ => return Err(Stuck::Rigid),
                },
                Node::Con(_, spine) => match self.elims(spine) {
                    [] => return Ok(successors.into()),
                    [predecessor, ..] => (term, successors) = (predecessor.term(), successors + 1),
                },
                _ => return Err(Stuck::Rigid),
            }
            self.step();
        }
    }

    fn read_characters(&mut self, mut list: Term) -> Result<String, Stuck> {
        let (mut text, mut waits) = (String::new(), None);
        loop {
            let Node::Con(_, spine) = self.value_node(list)? else { return Err(Stuck::Rigid) };
            let [head, tail] = self.elims(spine) else { return waits.map_or(Ok(text), Err) };
            // A meta blocks the call only if nothing after it is stuck for good.
            match self.read_value(Shape::Char, head.term()) {
                Ok(Value::Char(character)) => text.push(character),
                Ok(_) | Err(Stuck::Rigid) => return Err(Stuck::Rigid),
                Err(stuck) => waits = Some(stuck),
            }
            list = tail.term();
            self.step();
        }
    }

    fn write_value(&mut self, value: Value) -> Result<Term, Stuck> {
        let (constructor, arguments) = match value {
            Value::Nat(value) => return Ok(self.natural(&value)),
            Value::Char(character) => return Ok(self.constant(Constant::Char(character))),
            Value::Text(text) => return Ok(self.constant(Constant::String(text.into()))),
            Value::Float(value) => return Ok(self.constant(Constant::float(value))),
            Value::Word(value) => return Ok(self.constant(Constant::Word(value))),
            Value::Name(name) => return Ok(self.constant(Constant::Name(name))),
            Value::Meta(number) => return Ok(self.constant(Constant::Meta(number))),
            Value::Made(constructor, arguments) => (constructor.into(), arguments),
            Value::Chars(text) => {
                let mut list = self.builtin_constructor(Builtin::Nil, &[])?;
                for character in text.chars().rev() {
                    let head = self.constant(Constant::Char(character));
                    list = self.builtin_constructor(Builtin::Cons, &[head.into(), list.into()])?;
                }
                return Ok(list);
            }
            Value::Bool(value) => {
                return self.builtin_constructor(if value { Builtin::True } else { Builtin::False }, &[]);
            }
            Value::Int(value) => match value.into_parts() {
                (Sign::Minus, magnitude) => (Builtin::NegSuc, vec![Value::Nat(magnitude - 1u32)]),
                (_, magnitude) => (Builtin::Pos, vec![Value::Nat(magnitude)]),
            },
            Value::Maybe(None) => (Builtin::Nothing, vec![]),
            Value::Maybe(Some(value)) => (Builtin::Just, vec![*value]),
            Value::Pair(first, second) => (Builtin::Pair, vec![*first, *second]),
        };
        let arguments = arguments.into_iter().map(|value| self.write_value(value).map(Elim::from));
        let arguments: Elims = arguments.collect::<Result<_, _>>()?;
        self.builtin_constructor(constructor, &arguments)
    }

    fn builtin_constructor(&mut self, builtin: Builtin, arguments: &[Elim]) -> Result<Term, Stuck> {
        let constructor = self.sig.builtin(builtin).ok_or(Stuck::Rigid)?;
        Ok(self.con(constructor, arguments))
    }
}
