-- What `with` abstracts, and the goal that it leaves, are as if in normal form.
module WithSeesNormalForms where

open import Agda.Builtin.Bool
open import Agda.Builtin.Equality
open import Agda.Builtin.Nat
open import Agda.Builtin.Sigma

postulate
  P : Nat → Set
  some : ∀ n → P n
  test : (n : Nat) → .(P n) → Bool

-- The occurrence has another irrelevant argument, and an earlier one.
irrelevant : ∀ n .(p : P n) → test n (some n) ≡ true → Bool
irrelevant n p eq with test n p
irrelevant n p refl | true = true

skip : Nat → Nat → Bool
skip _ zero = true
skip m (suc n) = skip m n

-- An unused argument tells two calls apart.
unused : ∀ n → skip 0 n ≡ skip 0 n
unused n with skip 1 n
... | _ = refl {x = skip 0 n}

Fibre : {A B : Set} → (A → B) → B → Set
Fibre {A} f y = Σ A λ x → f x ≡ y

record Onto : Set where
  field
    map : (b : Bool) → Bool → Bool
    hit : ∀ b y → Fibre (map b) y

same : {A : Set} → A → A
same x = x

-- The implicit argument of `same` has `map` with all its arguments.
onto : Onto
onto .Onto.map true x = x
onto .Onto.map false x = x
onto .Onto.hit b y with y
onto .Onto.hit true y | z = same (z , refl)
onto .Onto.hit false y | z = same (z , refl)
