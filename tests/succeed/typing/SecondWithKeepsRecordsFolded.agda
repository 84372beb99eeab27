-- A type that one `with` has abstracted still hides the fields of a record expression from the next.
module SecondWithKeepsRecordsFolded where

open import Agda.Builtin.Equality
open import Agda.Builtin.Nat
open import Agda.Builtin.Sigma

postulate
  grow shrink : Nat → Nat
  undo : ∀ n → shrink (grow n) ≡ n
  P Q : Nat → Set
  back : ∀ {m n} → m ≡ n → P n → P m

record Below (n : Nat) : Set where
  field proof : P (shrink n)

raise : ∀ n → P n → Below (grow n)
raise n p = record { proof = back (undo n) p }

postulate
  R : ∀ {n} → Below n → Set
  make : ∀ n p → Σ Nat λ _ → R (raise n p)
  size : ∀ {n} {b : Below n} → R b → Nat

lower : ∀ n → P n → Q (shrink (grow n)) → Q n
lower n p q with make n p
... | _ , r with size r
...   | _ rewrite undo n = q
