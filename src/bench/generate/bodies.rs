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
