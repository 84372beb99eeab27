//! The families that stress instance search.

use super::{Random, Text};

pub(super) fn instances(text: &mut Text, size: u64, random: &mut Random) {
    text.put(
        "
record Default (A : Set) : Set where
  field default : A
open Default {{...}}

data Wrapped (A : Set) : Set where
  wrap : A → Wrapped A",
    );
    text.each(size, |n| {
        let value = random.below(100);
        format!(
            "
data Item{n} : Set where
  item{n} : Nat → Item{n}

instance
  plain{n} : Default Item{n}
  plain{n} = record {{ default = item{n} {value} }}
  wrapped{n} : Default (Wrapped Item{n})
  wrapped{n} = record {{ default = wrap default }}

both{n} : Σ (Wrapped Item{n}) λ _ → Nat
both{n} = default , default
  where instance
    local : Default Nat
    local = record {{ default = {value} }}"
        )
    });
}

/// Instance search goes at most 500 deep, so the depth is bounded and the number of goals grows instead.
pub(super) fn instance_trees(text: &mut Text, size: u64, random: &mut Random) {
    const DEEPEST: u64 = 400;
    text.put(format!(
        "
data Full (A : Set) : Nat → Set where
  instance
    leaf : Full A 0
    fork : {{n : Nat}} {{{{left right : Full A n}}}} → Full A (suc n)

found : {{A : Set}} {{{{_ : A}}}} → A
found {{{{x}}}} = x

Label = {}",
        random.base_type()
    ));
    text.each(size.div_ceil(DEEPEST), |n| {
        format!("\ntree{n} : Full Label {}\ntree{n} = found", (size - n * DEEPEST).min(DEEPEST))
    });
}

pub(super) fn overloaded_literals(text: &mut Text, size: u64, random: &mut Random) {
    text.put(
        "
open import Agda.Builtin.FromNat
open import Agda.Builtin.List

instance
  naturals : Number Nat
  naturals .Number.Constraint _ = ⊤
  naturals .Number.fromNat n = n

numbers : List Nat
numbers =",
    );
    text.each(size, |n| format!("  {} ∷", n + random.below(100)));
    text.put("  []");
}
