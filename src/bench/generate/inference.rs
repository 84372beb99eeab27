//! The one-file families that stress inference, conversion and the module system.

use super::{Random, Text};

pub(super) fn hidden_arguments(text: &mut Text, size: u64, random: &mut Random) {
    text.put(format!(
        "
infixr 5 _∷_ _then_
infixr 9 _∘_

data Vec (A : Set) : Nat → Set where
  [] : Vec A 0
  _∷_ : {{n : Nat}} → A → Vec A n → Vec A (suc n)

data Path {{A : Set}} (Step : A → A → Set) : A → A → Set where
  stop : {{x : A}} → Path Step x x
  _then_ : {{x y z : A}} → Step x y → Path Step y z → Path Step x z

data Next : Nat → Nat → Set where
  up : {{n : Nat}} → Next n (suc n)
  stay : {{n : Nat}} → Next n n

_∘_ : {{A B C : Set}} → (B → C) → (A → B) → A → C
(f ∘ g) x = f (g x)

same : {{A : Set}} → A → A
same x = x

vector : Vec Nat {size}
vector ="
    ));
    for _ in 0..size {
        text.put(format!("  {} ∷", random.below(100)));
    }
    text.put("  []\n\npath : Σ Nat (Path Next 0)\npath = _ ,");
    for _ in 0..size {
        text.put(format!("  {} then", random.pick(&["up", "stay"])));
    }
    text.put("  stop\n\ncomposite : Nat → Nat\ncomposite =");
    for _ in 0..size {
        text.put(format!("  {} ∘", random.pick(&["same", "same same", "suc"])));
    }
    text.put("  same");
}

pub(super) fn church(text: &mut Text, size: u64, random: &mut Random) {
    text.put(
        "
Numeral : Set₁
Numeral = (A : Set) → (A → A) → A → A

plus times : Numeral → Numeral → Numeral
plus m n A s z = m A s (n A s z)
times m n A s = m A (n A s)

n0 : Numeral
n0 A s z = z",
    );
    for digit in 1..=10 {
        text.put(format!("\nn{digit} : Numeral\nn{digit} A s z = s (n{} A s z)", digit - 1));
    }
    for (name, base) in [("decimal", 10), ("other", 2 + random.below(3))] {
        text.put(format!("\n{name} : Numeral\n{name} = {}", in_base(size, base)));
    }
    text.put("\nagree : decimal ≡ other\nagree = refl");
}

fn in_base(number: u64, base: u64) -> String {
    if number < base {
        return format!("n{number}");
    }
    format!("plus n{} (times n{base} ({}))", number % base, in_base(number / base, base))
}

pub(super) fn postponed(text: &mut Text, size: u64, random: &mut Random) {
    // Both branches are data types, but no inversion can tell `n` from the type of a slot.
    text.put(
        "
Choose : Bool → Set
Choose true = Bool
Choose false = Nat

data Chain : Set where
  end : Chain
  link : {n : Nat} → Choose (n < 50) → Chain → Is n → Chain

chain : Chain
chain =",
    );
    let keys: Vec<u64> = (0..size).map(|_| random.below(100)).collect();
    for key in &keys {
        text.put(if *key < 50 { "  (link true" } else { "  (link zero" });
    }
    text.put("  end");
    for key in keys.iter().rev() {
        text.put(format!("  (is {key}))"));
    }
}

pub(super) fn module_chains(text: &mut Text, size: u64, random: &mut Random) {
    text.put("\nmodule M0 (A : Set) (f : A → A) (a : A) where\n  value0 : A\n  value0 = a");
    let mut steps = 0;
    for i in 1..=size {
        let below = i - 1;
        let (argument, step) = random.pick(&[("a", 0), ("(f a)", 1)]);
        steps += step;
        text.put(format!(
            "
module M{i} (A : Set) (f : A → A) (a : A) where
  open M{below} A f {argument} public

  value{i} : A
  value{i} = f value{below}

  unfold{i} : value{i} ≡ f value{below}
  unfold{i} = refl"
        ));
    }
    text.put(format!("\nopen M{size} Nat suc 0\n\nbottom : value0 ≡ {steps}\nbottom = refl"));
}
