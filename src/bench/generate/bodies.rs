//! The families that make one construct of a definition long, wide or deep.

use super::{Random, Text};

pub(super) fn do_chain(text: &mut Text, size: u64, random: &mut Random) {
    text.put(
        "
record Action (A : Set) : Set where
  no-eta-equality
  field result : A

_>>=_ : {A B : Set} → Action A → (A → Action B) → Action B
action >>= next = next (Action.result action)

add : Nat → Nat → Action Nat
add x y .Action.result = x + y

program : Nat → Action Nat
program x0 = do",
    );
    text.each(size, |n| format!("  x{} ← add x{n} {}", n + 1, random.below(100)));
    text.put(format!("  add x0 x{size}"));
}

pub(super) fn let_chain(text: &mut Text, size: u64, random: &mut Random) {
    text.put("\nchain : Nat → Nat\nchain x0 = let");
    text.each(size, |n| format!("    x{} = x{n} + x0 + {}", n + 1, random.below(100)));
    text.put(format!("  in x{size}"));
}

pub(super) fn where_chain(text: &mut Text, size: u64, random: &mut Random) {
    text.put(format!("\nchain : Nat → Nat\nchain x0 = x{size}\n  where"));
    text.each(size, |n| format!("  x{0} : Nat\n  x{0} = x{n} + x0 + {1}", n + 1, random.below(100)));
}

pub(super) fn with_chain(text: &mut Text, size: u64, random: &mut Random) {
    text.put("\nclassify : (Nat → Bool) → Nat\nclassify test with test 0");
    text.each(size, |n| format!("... | true = {}\n... | false with test {}", random.below(100), n + 1));
    text.put("... | _ = 0");
}

pub(super) fn deep_pattern(text: &mut Text, size: u64, random: &mut Random) {
    text.put(format!("\nopen import Agda.Builtin.List\n\nItem = {}", random.base_type()));
    text.put("\nfirst : Item → List Item → Item\nfirst _ (");
    text.each(size, |n| format!("  x{n} ∷"));
    text.put("  []) = x0\nfirst other _ = other");
}

pub(super) fn long_telescope(text: &mut Text, size: u64, random: &mut Random) {
    text.put("\nlast :");
    text.each(size, |n| format!("  (x{n} : {})", random.base_type()));
    text.put(format!("  → Is x{}\nlast", size - 1));
    text.each(size, |n| format!("  x{n}"));
    text.put(format!("  = is x{}", size - 1));
}

pub(super) fn long_record(text: &mut Text, size: u64, random: &mut Random) {
    text.put("\nrecord Long : Set where\n  field");
    text.each(size, |n| format!("    field{n} : Nat"));
    text.put("\nlong : Long\nlong = record");
    text.each(size, |n| format!("  {} field{n} = {}", if n == 0 { "{" } else { ";" }, random.below(100)));
    text.put("  }");
}

pub(super) fn indexed_enumeration(text: &mut Text, size: u64, random: &mut Random) {
    text.put("\ndata Code : Set where");
    text.each(size, |n| format!("  code{n} : Code"));
    text.put("\ndata Known : Code → Set where");
    text.each(size, |n| format!("  known{n} : Known code{n}"));
    text.put("\nweight : {code : Code} → Known code → Known code → Nat");
    text.each(size, |n| format!("weight known{n} known{n} = {}", random.below(100)));
}

pub(super) fn mutual_block(text: &mut Text, size: u64, random: &mut Random) {
    text.each(size, |n| format!("walk{n} : Nat → Nat → Nat"));
    text.each(size, |n| {
        let (next, far, other) = ((n + 1) % size, random.below(size), random.below(size));
        format!("\nwalk{n} zero y = y\nwalk{n} (suc x) y = walk{next} x y + walk{far} x (suc y) + walk{other} x x")
    });
}

pub(super) fn diagonal_match(text: &mut Text, size: u64, random: &mut Random) {
    text.put("\ndata Code : Set where\n  other : Code");
    text.each(size, |n| format!("  code{n} : Code"));
    text.put("\nscore : Code → Code → Nat");
    text.each(size, |n| format!("score code{n} code{n} = {}", random.below(100)));
    text.put("score _ _ = 0");
}

pub(super) fn long_constructor(text: &mut Text, size: u64, random: &mut Random) {
    text.put("\ndata Row : Set where\n  row :");
    text.each(size, |_| format!("    {} →", random.base_type()));
    text.put("    Row\n\ncopy : Row → Row\ncopy (row");
    text.each(size, |n| format!("  x{n}"));
    text.put("  ) = row");
    text.each(size, |n| format!("  x{n}"));
}

pub(super) fn copatterns(text: &mut Text, size: u64, random: &mut Random) {
    text.put("\nrecord Long : Set where\n  field");
    text.each(size, |n| format!("    field{n} : Nat"));
    text.put("\nlong : Long");
    text.each(size, |n| format!("long .Long.field{n} = {}", random.below(100)));
}

pub(super) fn pattern_lambdas(text: &mut Text, size: u64, random: &mut Random) {
    text.put("\nopen import Agda.Builtin.List\n\nchoices : Nat → List (Bool → Nat)\nchoices x =");
    text.each(size, |_| format!("  (λ {{ true → x ; false → {} }}) ∷", random.below(100)));
    text.put("  []");
}

pub(super) fn rewrite_chain(text: &mut Text, size: u64, random: &mut Random) {
    let first = random.below(100);
    text.put(format!("\nfar : (f : Nat → Nat) → ((n : Nat) → f n ≡ f (suc n)) → f {first} ≡ f {}", first + size));
    text.put("far f step");
    text.each(size, |n| format!("  {} step {}", if n == 0 { "rewrite" } else { "|" }, first + n));
    text.put("  = refl");
}

pub(super) fn reasoning_chain(text: &mut Text, size: u64, random: &mut Random) {
    let first = random.below(100);
    text.put(
        "
infixr 2 _≡⟨_⟩_
_≡⟨_⟩_ : {A : Set} (x : A) {y z : A} → x ≡ y → y ≡ z → x ≡ z
_ ≡⟨ p ⟩ q = trans p q",
    );
    text.put(format!("\nfar : (f : Nat → Nat) → ((n : Nat) → f n ≡ f (suc n)) → f {first} ≡ f {}", first + size));
    text.put("far f step =");
    text.each(size, |n| format!("  f {0} ≡⟨ step {0} ⟩", first + n));
    text.put("  refl");
}

pub(super) fn where_relay(text: &mut Text, size: u64, random: &mut Random) {
    text.put(format!("\nrelay : {{A : Set}} → A → Σ A λ _ → Nat\nrelay {{A}} x = pass{size} 0\n  where"));
    text.put("  pass0 : Nat → Σ A λ _ → Nat\n  pass0 n = x , n");
    text.each(size, |n| {
        format!("  pass{0} : Nat → Σ A λ _ → Nat\n  pass{0} n = pass{n} (n + {1})", n + 1, random.below(100))
    });
}

pub(super) fn mutual_data(text: &mut Text, size: u64, random: &mut Random) {
    text.each(size, |n| format!("data Ring{n} (A : Set) : Set"));
    text.each(size, |n| {
        let (next, base) = ((n + 1) % size, random.base_type());
        format!("\ndata Ring{n} A where\n  stop{n} : A → Ring{n} A\n  go{n} : {base} → Ring{next} A → Ring{n} A")
    });
}

pub(super) fn wide_with(text: &mut Text, size: u64, random: &mut Random) {
    let first = random.below(100);
    text.put("\npick : (test : Nat → Bool) →");
    text.each(size, |n| format!("  Is (test {}) →", first + n));
    text.put("  Σ Bool Is\npick test");
    text.each(size, |n| format!("  known{n}"));
    text.each(size, |n| format!("  {} test {}", if n == 0 { "with" } else { "|" }, first + n));
    text.put("...");
    text.each(size, |n| format!("  | answer{n}"));
    text.put(format!("  = answer{0} , known{0}", random.below(size)));
}

pub(super) fn rewrite_rules(text: &mut Text, size: u64, random: &mut Random) {
    text.put("\nopen import Agda.Builtin.Equality.Rewrite\n\ndata Code : Set where");
    text.each(size, |n| format!("  code{n} : Code"));
    text.put("\npostulate weight : Bool → Code → Nat");
    text.each(size, |n| {
        let equation = format!("weight true code{n} ≡ {}", random.below(100));
        format!("\npostulate rule{n} : {equation}\n{{-# REWRITE rule{n} #-}}\nuse{n} : {equation}\nuse{n} = refl")
    });
}
