//! The many-module family: ordinary definitions and proofs over a random import graph.

use super::{PRELUDE, Random, SourceFile, Text};

const MODULE_LINES: u64 = 400;
const MAX_IMPORTS: usize = 3;

const BASE: &str = "
record Monoid (A : Set) : Set where
  infixr 6 _∙_
  field
    ε : A
    _∙_ : A → A → A
    unit : ∀ x → ε ∙ x ≡ x
    assoc : ∀ x y z → (x ∙ y) ∙ z ≡ x ∙ y ∙ z

  power : Nat → A → A
  power zero x = ε
  power (suc n) x = x ∙ power n x

record Sized (A : Set) : Set where
  field size : A → Nat
open Sized {{...}} public

sym : {A : Set} {x y : A} → x ≡ y → y ≡ x
sym refl = refl

cong₂ : {A B C : Set} (f : A → B → C) {x y : A} {u v : B} → x ≡ y → u ≡ v → f x u ≡ f y v
cong₂ f refl refl = refl";

/// Modules are added until there are `lines` lines.
pub(super) fn generate(header: &str, lines: u64, random: &mut Random) -> Vec<SourceFile> {
    let base = format!("{header}module Base where\n\n{PRELUDE}\n{BASE}\n");
    let mut written = count_lines(&base);
    let mut files = vec![SourceFile { name: "Base.agda".to_owned(), text: base }];
    let mut everything = Text(format!("{header}module Everything where\n\nimport Base\n"));
    for index in 0.. {
        let text = module(header, index, MODULE_LINES.min(lines.saturating_sub(written)), random);
        written += count_lines(&text) + 1;
        files.push(SourceFile { name: format!("Part{index}.agda"), text });
        everything.put(format!("import Part{index}"));
        if written >= lines {
            break;
        }
    }
    files.push(SourceFile { name: "Everything.agda".to_owned(), text: everything.0 });
    files
}

fn count_lines(text: &str) -> u64 {
    text.lines().count() as u64
}

/// Block `b` of module `m` names its definitions with the suffix `m-b`. Block 0 always declares the type `Tm-0`,
/// which is what later modules build on.
fn module(header: &str, index: u64, lines: u64, random: &mut Random) -> String {
    let mut text = Text(format!("{header}module Part{index} where\n\nopen import Base\n"));
    let mut imports: Vec<u64> = (0..index).take(MAX_IMPORTS).map(|_| random.below(index)).collect();
    imports.sort_unstable();
    imports.dedup();
    let mut types = vec!["Nat".to_owned(), "Bool".to_owned()];
    for import in imports {
        text.put(format!("open import Part{import}"));
        types.push(format!("T{import}-0"));
    }
    let mut written = count_lines(&text.0);
    for number in 0.. {
        let id = format!("{index}-{number}");
        let element = &types[random.below(types.len() as u64) as usize];
        let kind = if number == 0 { tree } else { random.pick(&[tree, list, lens, search]) };
        let block = kind(&id, element);
        written += count_lines(&block);
        text.put(block);
        types.push(format!("T{id}"));
        if written >= lines {
            break;
        }
    }
    text.0
}

fn tree(id: &str, element: &str) -> String {
    format!(
        "
data T{id} : Set where
  leaf : {element} → T{id}
  node : T{id} → T{id} → T{id}

mirror{id} : T{id} → T{id}
mirror{id} (leaf x) = leaf x
mirror{id} (node l r) = node (mirror{id} r) (mirror{id} l)

involutive{id} : ∀ t → mirror{id} (mirror{id} t) ≡ t
involutive{id} (leaf x) = refl
involutive{id} (node l r) = cong₂ node (involutive{id} l) (involutive{id} r)

count{id} : T{id} → Nat
count{id} (leaf _) = 1
count{id} (node l r) = count{id} l + count{id} r

instance
  sized{id} : Sized T{id}
  sized{id} = record {{ size = count{id} }}

twins{id} : (t : T{id}) → size (T{id}.node t t) ≡ size t + size t
twins{id} t = refl"
    )
}

fn list(id: &str, element: &str) -> String {
    format!(
        "
infixr 5 _++{id}_
data T{id} : Set where
  nil : T{id}
  cons : {element} → T{id} → T{id}

_++{id}_ : T{id} → T{id} → T{id}
nil ++{id} ys = ys
cons x xs ++{id} ys = cons x (xs ++{id} ys)

assoc{id} : ∀ xs ys zs → (xs ++{id} ys) ++{id} zs ≡ xs ++{id} ys ++{id} zs
assoc{id} nil ys zs = refl
assoc{id} (cons x xs) ys zs rewrite assoc{id} xs ys zs = refl

monoid{id} : Monoid T{id}
monoid{id} = record {{ ε = nil ; _∙_ = _++{id}_ ; unit = λ _ → refl ; assoc = assoc{id} }}

module Laws{id} where
  open Monoid monoid{id}

  powers : ∀ m n x → power (m + n) x ≡ power m x ∙ power n x
  powers zero n x = refl
  powers (suc m) n x = trans (cong (x ∙_) (powers m n x)) (sym (assoc x _ _))"
    )
}

fn lens(id: &str, element: &str) -> String {
    format!(
        "
record T{id} : Set where
  field
    item : {element}
    stamp : Σ Nat Is

put{id} : {element} → T{id} → T{id}
put{id} x r = record r {{ item = x }}

put-get{id} : ∀ r → put{id} (T{id}.item r) r ≡ r
put-get{id} r = refl

put-put{id} : ∀ x y r s → r ≡ s → put{id} x (put{id} y r) ≡ put{id} x s
put-put{id} x y r s p = cong (put{id} x) p"
    )
}

fn search(id: &str, element: &str) -> String {
    format!(
        "
data Row{id} : Nat → Set where
  [] : Row{id} 0
  _∷_ : ∀ {{n}} → {element} → Row{id} n → Row{id} (suc n)

T{id} : Set
T{id} = Σ Nat Row{id}

module _ (test : {element} → Bool) where
  last{id} : ∀ {{n}} → {element} → Row{id} n → {element}
  last{id} y [] = y
  last{id} y (x ∷ xs) with test x
  ... | true = last{id} x xs
  ... | false = last{id} y xs

  passes{id} : ∀ {{n y}} (xs : Row{id} n) → test y ≡ true → test (last{id} y xs) ≡ true
  passes{id} [] p = p
  passes{id} (x ∷ xs) p with test x in q
  ... | true = passes{id} xs q
  ... | false = passes{id} xs p"
    )
}
