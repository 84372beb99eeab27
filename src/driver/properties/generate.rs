//! Random programs over a small dependently typed prelude. Their types are known by construction.

/// Everything is explicit, so that a program without holes leaves nothing to infer.
pub(super) const PRELUDE: &str = "
data Bool : Set where
  true false : Bool
data Nat : Set where
  zero : Nat
  suc : Nat → Nat
record Unit : Set where
  constructor tt
record Sigma (A : Set) (B : A → Set) : Set where
  constructor _,_
  field
    fst : A
    snd : B fst
open Sigma
data Eq (A : Set) (x : A) : A → Set where
  refl : Eq A x x
Pair : Set → Set → Set
Pair A B = Sigma A (λ _ → B)
If : Bool → Set → Set → Set
If true A B = A
If false A B = B
not : Bool → Bool
not true = false
not false = true
the : (A : Set) → A → A
the A x = x
apply : (A : Set) (B : A → Set) → ((x : A) → B x) → (x : A) → B x
apply A B f x = f x
choose : (A B : Set) (b : Bool) → A → B → If b A B
choose A B true x y = x
choose A B false x y = y
fold : (A : Set) → (A → A) → A → Nat → A
fold A s z zero = z
fold A s z (suc n) = s (fold A s z n)
cast : (A : Set) (P : A → Set) (x y : A) → Eq A x y → P x → P y
cast A P x .x refl p = p
";

#[derive(Clone, PartialEq)]
enum Type {
    Bool,
    Nat,
    Unit,
    Function(Box<Type>, Box<Type>),
    Pair(Box<Type>, Box<Type>),
}

/// One program, in full and with some of its parts replaced by `_`.
#[derive(Debug)]
pub(super) struct Program {
    pub(super) ty: String,
    pub(super) term: String,
    pub(super) with_holes: String,
    pub(super) is_well_typed: bool,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Faults {
    None,
    Some,
}

/// A part that may be left out stands between these two characters.
const OPEN: char = '‹';
const CLOSE: char = '›';

struct Generator<'t> {
    /// The choices. A shorter tape, or one with smaller numbers, gives a simpler program, which is how it shrinks.
    tape: std::slice::Iter<'t, u8>,
    faults: Faults,
    is_well_typed: bool,
    context: Vec<Type>,
}

pub(super) fn program(tape: &[u8], faults: Faults) -> Program {
    let mut generator = Generator { tape: tape.iter(), faults, is_well_typed: true, context: Vec::new() };
    let ty = generator.ty(2);
    let (written, marked) = (generator.written(&ty, 2), generator.term(&ty, 4));
    let mut depth = 0;
    let with_holes = marked.chars().filter_map(|character| {
        let is_outside = depth == 0;
        depth += i32::from(character == OPEN) - i32::from(character == CLOSE);
        is_outside.then_some(if character == OPEN { '_' } else { character })
    });
    Program {
        ty: written.replace([OPEN, CLOSE], ""),
        with_holes: with_holes.collect(),
        term: marked.replace([OPEN, CLOSE], ""),
        is_well_typed: generator.is_well_typed,
    }
}

impl Generator<'_> {
    fn pick(&mut self, count: usize) -> usize {
        self.tape.next().map_or(0, |&choice| usize::from(choice) % count)
    }

    fn optional(&mut self, text: String, odds: usize) -> String {
        if self.pick(odds) == 1 { format!("{OPEN}{text}{CLOSE}") } else { text }
    }

    fn ty(&mut self, depth: u32) -> Type {
        match self.pick(if depth == 0 { 3 } else { 6 }) {
            0 => Type::Bool,
            1 => Type::Nat,
            2 => Type::Unit,
            3 => Type::Function(self.ty(depth - 1).into(), self.ty(depth - 1).into()),
            _ => Type::Pair(self.ty(depth - 1).into(), self.ty(depth - 1).into()),
        }
    }

    /// A closed term that reduces to the value.
    fn boolean(&mut self, value: bool) -> String {
        let text = if self.pick(3) == 2 { format!("(not {})", self.boolean(!value)) } else { value.to_string() };
        self.optional(text, 8)
    }

    /// The type, perhaps behind a computation.
    fn written(&mut self, ty: &Type, depth: u32) -> String {
        let text = match ty {
            _ if depth > 0 && self.pick(5) == 4 => {
                let (decoy, is_first) = (self.ty(0), self.pick(2) == 0);
                let (first, second) = if is_first { (ty, &decoy) } else { (&decoy, ty) };
                let (first, second) = (self.written(first, depth - 1), self.written(second, depth - 1));
                format!("(If {} {first} {second})", self.boolean(is_first))
            }
            Type::Bool => "Bool".to_owned(),
            Type::Nat => "Nat".to_owned(),
            Type::Unit => "Unit".to_owned(),
            Type::Function(from, to) => format!("({} → {})", self.written(from, depth), self.written(to, depth)),
            Type::Pair(left, right) => format!("(Pair {} {})", self.written(left, depth), self.written(right, depth)),
        };
        self.optional(text, 5)
    }

    fn term(&mut self, ty: &Type, depth: u32) -> String {
        if self.faults == Faults::Some && self.pick(16) == 15 {
            let other = self.ty(1);
            self.is_well_typed &= other == *ty;
            return format!("(the {} {})", self.written(&other, 1), self.term(&other, depth.saturating_sub(1)));
        }
        let text = match (self.pick(10), depth.checked_sub(1)) {
            (choice @ 3.., Some(depth)) => self.elimination(choice, ty, depth),
            (choice, _) => match (0..self.context.len()).rev().find(|&level| self.context[level] == *ty) {
                Some(level) if choice > 0 => format!("x{level}"),
                _ => self.introduction(ty, depth.saturating_sub(1)),
            },
        };
        self.optional(text, 40)
    }

    fn introduction(&mut self, ty: &Type, depth: u32) -> String {
        match ty {
            Type::Bool => (self.pick(2) == 0).to_string(),
            Type::Nat if depth > 0 && self.pick(2) == 1 => format!("(suc {})", self.term(ty, depth)),
            Type::Nat => "zero".to_owned(),
            Type::Unit => "tt".to_owned(),
            Type::Function(from, to) => {
                self.context.push((**from).clone());
                let body = self.term(to, depth);
                self.context.pop();
                format!("(λ x{} → {body})", self.context.len())
            }
            Type::Pair(left, right) => format!("({} , {})", self.term(left, depth), self.term(right, depth)),
        }
    }

    fn elimination(&mut self, choice: usize, ty: &Type, depth: u32) -> String {
        let other = self.ty(1);
        let (this, that) = (self.written(ty, 1), self.written(&other, 1));
        let function = |from: &Type| Type::Function(from.clone().into(), ty.clone().into());
        match choice {
            3 => format!("(the {this} {})", self.term(ty, depth)),
            4 => {
                let family = self.optional(format!("(λ _ → {this})"), 4);
                format!("(apply {that} {family} {} {})", self.term(&function(&other), depth), self.term(&other, depth))
            }
            5 => {
                let (condition, first) = (self.boolean(true), self.term(ty, depth));
                format!("(choose {this} {that} {condition} {first} {})", self.term(&other, depth))
            }
            6 => {
                let (step, base) = (self.term(&function(ty), depth), self.term(ty, depth));
                format!("(fold {this} {step} {base} {})", self.term(&Type::Nat, depth))
            }
            7 => {
                let pair = self.term(&Type::Pair(ty.clone().into(), other.into()), depth);
                format!("(fst (the (Pair {this} {that}) {pair}))")
            }
            // The type of the second part is stuck until the first is known.
            8 => {
                let (condition, value) = (self.boolean(false), self.term(ty, depth));
                format!("(snd (the (Sigma Bool (λ b → If b {that} {this})) ({condition} , {value})))")
            }
            // The proof, which comes last, is what tells a missing side.
            _ => {
                let (from, to, value) = (self.boolean(true), self.boolean(true), self.term(ty, depth));
                format!("(cast Bool (λ b → If b {this} {that}) {from} {to} refl {value})")
            }
        }
    }
}
