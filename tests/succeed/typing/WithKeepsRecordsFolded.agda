-- `with` does not look into the fields of a call that a record expression defines.
module WithKeepsRecordsFolded where

open import Agda.Builtin.Equality
open import Agda.Builtin.Nat

postulate
  grow shrink : Nat → Nat
  undo : ∀ n → shrink (grow n) ≡ n
  P Q : Nat → Set
  back : ∀ {m n} → m ≡ n → P n → P m

record Below (n : Nat) : Set where
  field proof : P (shrink n)

raise : ∀ n → P n → Below (grow n)
raise n p = record { proof = back (undo n) p }

lower : (R : ∀ {n} → Below n → Set) → ∀ n p → R (raise n p) → Q (shrink (grow n)) → Q n
lower R n p _ q rewrite undo n = q
