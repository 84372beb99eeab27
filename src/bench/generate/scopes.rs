//! The families that make one construct of names, modules or operators long. Their checked form grows linearly.

use super::{Random, SourceFile, Text};

pub(super) fn overloaded_constructors(text: &mut Text, size: u64, random: &mut Random) {
    text.each(size, |n| {
        let item = random.base_type();
        format!(
            "
module _ where
  infixr 5 _∷_
  data Row{n} : Set where
    end : Row{n}
    more : Row{n} → Row{n}
    _∷_ : {item} → Row{n} → Row{n}

twice{n} : Row{n} → Row{n}
twice{n} end = more end
twice{n} (more rest) = rest
twice{n} (x ∷ rest) = x ∷ x ∷ twice{n} rest"
        )
    });
    text.put("\nmodule Tags where");
    text.each(size, |n| format!("  data Tag{n} : Set where tag : Tag{n}"));
    text.each(size, |n| format!("\nsame{n} : Tags.Tag{n} → Tags.Tag{n}\nsame{n} Tags.tag = Tags.tag"));
}

pub(super) fn overloaded_fields(text: &mut Text, size: u64, random: &mut Random) {
    text.each(size, |n| {
        let ty = random.base_type();
        format!(
            "
record Box{n} : Set where
  field content : {ty}
open Box{n} public

copy{n} : Box{n} → Box{n}
copy{n} box .content = content box"
        )
    });
}

pub(super) fn local_opens(text: &mut Text, size: u64, random: &mut Random) {
    text.put("\nmodule Large where\n  instance\n    two : Is 2\n    two = is 2");
    text.each(size, |n| format!("  data Tag{n} : Set where\n  value{n} = {}", random.below(100)));
    text.each(size, |n| {
        format!(
            "
byWhere{n} = value{n}
  where open Large

byLet{n} : (let open Large) → Tag{n} → Nat
byLet{n} _ = let open Large in value{n}"
        )
    });
}

pub(super) fn opaque_chain(text: &mut Text, size: u64, random: &mut Random) {
    text.put(format!("\nopaque\n  link0 : Nat\n  link0 = {}", random.below(100)));
    text.each(size, |n| {
        let next = n + 1;
        format!(
            "
seen{n} = link{n}

opaque
  unfolding link{n}
  link{next} : Nat
  link{next} = link{n}
  same{n} : link{next} ≡ link{n}
  same{n} = refl"
        )
    });
}

pub(super) fn operators(text: &mut Text, size: u64, random: &mut Random) {
    text.each(size, |n| {
        let (side, level) = (if n % 2 == 0 { "l" } else { "r" }, 2 * random.below(size) + n % 2);
        format!("\ninfix{side} {level} _⊕{n}_\n_⊕{n}_ : Nat → Nat → Nat\nx ⊕{n} _ = x")
    });
    text.each(size, |n| format!("\n⟦_⟧{n} : Nat → Nat\n⟦ x ⟧{n} = x\n\nbracketed{n} = ⟦ 0 ⟧{n}"));
    text.put("\nall : Nat → Nat\nall x =");
    text.each(size, |n| format!("  x ⊕{n}"));
    text.put("  x");
}

pub(super) fn renamings(text: &mut Text, size: u64, random: &mut Random) {
    text.put("\nmodule Source where");
    text.each(size, |n| format!("  kept{n} = {}\n  moved{n} = kept{n}\n  hidden{n} = kept{n}", random.below(100)));
    text.put("\nopen Source public\n  hiding (");
    text.each(size, |n| format!("    hidden{n}{}", if n + 1 < size { ";" } else { ")" }));
    text.put("  renaming (");
    text.each(size, |n| format!("    moved{n} to renamed{n}{}", if n + 1 < size { ";" } else { ")" }));
    text.each(size, |n| format!("hidden{n} = kept{n} + renamed{n}\n  where open Source using (moved{n})"));
}

pub(super) fn variables(text: &mut Text, size: u64, random: &mut Random) {
    text.put("\nvariable");
    text.each(size, |n| format!("  x{n} : {}", random.base_type()));
    text.each(size, |n| format!("\nknown{n} : Is x{n}\nknown{n} = is _"));
}

pub(super) fn pattern_synonyms(text: &mut Text, size: u64, random: &mut Random) {
    text.each(size, |n| {
        let flag = random.pick(&["true", "false"]);
        format!(
            "
pattern marked{n} x = {flag} , suc x

lower{n} : Σ Bool (λ _ → Nat) → Σ Bool (λ _ → Nat)
lower{n} (marked{n} (suc x)) = marked{n} x
lower{n} other = other"
        )
    });
}

pub(super) fn re_exports(text: &mut Text, size: u64, random: &mut Random) {
    text.put("\nmodule Layer0 where\n  data Kind0 : Set where");
    text.each(size, |n| {
        let (next, ty) = (n + 1, random.base_type());
        format!(
            "
module Layer{next} where
  open Layer{n} public
  data Kind{next} : Set where
    wrap{next} : {ty} → Kind{n} → Kind{next}"
        )
    });
}

pub(super) fn nested_modules(text: &mut Text, size: u64, random: &mut Random) {
    // Without a bound, the indentation and the qualified names would grow with the square of the size.
    const DEPTH: u64 = 8;
    text.each(size, |n| {
        let (indent, value) = (" ".repeat((n % DEPTH) as usize), random.below(100));
        let earlier = if n % DEPTH == 0 { "0".to_owned() } else { format!("value{}", n - 1) };
        format!("{indent}module Inner{n} (x{n} : Nat) where\n{indent} value{n} = {earlier} + x{n} + {value}")
    });
}

/// The last file imports the others.
pub(super) fn imports(header: &str, size: u64, random: &mut Random) -> Vec<SourceFile> {
    let part = |n| {
        let text =
            format!("{header}module Part{n} where\nopen import Agda.Builtin.Nat\nvalue{n} = {}\n", random.below(100));
        SourceFile { name: format!("Part{n}.agda"), text }
    };
    let mut files: Vec<_> = (0..size).map(part).collect();
    let mut text = Text(format!("{header}module Imports where\nopen import Agda.Builtin.Nat\n"));
    text.each(size, |n| format!("open import Part{n}\nsum{n} = value{n} + Part{n}.value{n}"));
    files.push(SourceFile { name: "Imports.agda".to_owned(), text: text.0 });
    files
}

pub(super) fn holes(text: &mut Text, size: u64, random: &mut Random) {
    text.each(size, |n| {
        let base = random.base_type();
        format!("\ndata Box{n} : Set where\n  box{n} : {base} → Box{n}\n\nfill{n} : {base} → Box{n}\nfill{n} x = ?")
    });
}
