-- A `rewrite` by an equation with unknown sides abstracts once they are known.
open import Agda.Builtin.Nat
open import Agda.Builtin.Equality

postulate
  f g : Nat → Nat
  P : Nat → Set
  same : (n : Nat) → f n ≡ g n

mutual
  atOne : _ ≡ _

  convert : P (g 1) → P (f 1)
  convert p rewrite atOne = p

  atOne = same 1
