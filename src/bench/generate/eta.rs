//! The families that stress η. Their text is linear in the size; by-the-book η does more than linear work on it.

use super::{Random, Text};

pub(super) fn deep_records(text: &mut Text, size: u64, random: &mut Random) {
    text.put("\nR0 : Set\nR0 = Nat");
    for i in 1..=size {
        let (below, tag) = (i - 1, random.base_type());
        text.put(format!(
            "
record R{i} : Set where
  constructor make{i}
  field
    inner : R{below}
    tag : {tag}

rebuild{i} : (r : R{i}) → r ≡ make{i} (R{i}.inner r) (R{i}.tag r)
rebuild{i} r = refl

follow{i} : (f : R{i} → R{i}) (r s t : R{i}) → r ≡ s → s ≡ t → f r ≡ f t
follow{i} f r s t p q = cong f (trans p q)"
        ));
    }
}

pub(super) fn wide_records(text: &mut Text, size: u64, random: &mut Random) {
    text.put("\nrecord Wide : Set where\n  constructor make\n  field");
    for i in 1..=size {
        text.put(format!("    f{i} : {}", random.base_type()));
    }
    text.put("open Wide\n\nrebuild : (r : Wide) → r ≡ make");
    for i in 1..=size {
        text.put(format!("  (f{i} r)"));
    }
    text.put("rebuild r = refl");
    for i in 1..=size {
        text.put(format!(
            "
follow{i} : (r s t : Wide) → r ≡ s → s ≡ t → f{i} r ≡ f{i} t
follow{i} r s t p q = cong f{i} (trans p q)"
        ));
    }
}

pub(super) fn telescopes(text: &mut Text, size: u64, random: &mut Random) {
    text.put("\ndata Over {A : Set} (B : Set) (a : A) : Set where\n  over : B → Over B a\n\nT0 : Set\nT0 = Nat");
    for i in 1..=size {
        let (below, entry) = (i - 1, random.base_type());
        text.put(format!(
            "
T{i} : Set
T{i} = Σ T{below} (Over {entry})

join{i} : {{t : T{i}}} → Is (fst t) → Is (snd t) → T{i}
join{i} {{t}} _ _ = t

rejoin{i} : (t : T{i}) → join{i} (is (fst t)) (is (snd t)) ≡ t
rejoin{i} t = refl

invert{i} : Σ (T{below} → Set) λ P → (t : T{i}) → P (fst t) ≡ Is (fst t)
invert{i} = _ , λ t → refl"
        ));
    }
}

pub(super) fn singleton_towers(text: &mut Text, size: u64, random: &mut Random) {
    text.put("\nU0 : Set\nU0 = ⊤");
    for i in 1..=size {
        let (below, domain) = (i - 1, random.base_type());
        text.put(format!(
            "
record U{i} : Set where
  field
    below : U{below}
    top : {domain} → ⊤

unique{i} : (x y : U{i}) → x ≡ y
unique{i} x y = refl

constant{i} : (f : U{i} → Nat) (x y : U{i}) → f x ≡ f y
constant{i} f x y = refl"
        ));
    }
    text.put(format!("\nonly : U{size}\nonly = _"));
}

pub(super) fn higher_order(text: &mut Text, size: u64, random: &mut Random) {
    text.put("\nF0 : Set\nF0 = Nat");
    for i in 1..=size {
        let (below, result) = (i - 1, random.base_type());
        // Each type is of higher order than the last and has one more argument to expand.
        text.put(format!(
            "
F{i} : Set
F{i} = (F{below} → {result}) → F{below}

expand{i} : (f : F{i}) → f ≡ λ g → f λ x → g x
expand{i} f = refl

follow{i} : (h : F{i} → F{i}) (f g : F{i}) → f ≡ g → h (λ x → f x) ≡ h g
follow{i} h f g p = cong h p

contract{i} : Σ (F{i} → Set) λ P → (f : F{i}) → P (λ x → f x) ≡ Is f
contract{i} = _ , λ f → refl"
        ));
    }
}
