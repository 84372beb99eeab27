-- An equation between levels waits for a meta that is the body of an earlier clause.
module LevelWaitsForClause where
open import Agda.Primitive
open import Agda.Builtin.Nat
open import Agda.Builtin.Equality
postulate
  lev : Nat → Level
  a b : Level
  T : Nat → Set
  t : T 3
  eq : ∀ n → a ⊔ lev n ≡ b
l : Nat → Level
l zero = lzero
l (suc n) = lev n
record R : Set where
  field
    n : Nat
    e : a ⊔ l n ≡ b
    x : T n
r : R
R.n r = _
R.e r = eq 2
R.x r = t
