-- A meta loses an argument whose variable the other side holds only until it is reduced, however deep it stands.
module PruningByNormalForm where
open import Agda.Builtin.Nat

postulate
  P : Nat → Nat → Set
  g : Nat → Nat
  at : (F : Nat → Set) (n : Nat) → F n → Nat

first : Nat → Nat → Nat
first x _ = x

use : (a b c : Nat) (f : Nat → Nat) → P (g (g (g (g (first a (f b)))))) (f b) → Nat
use a b c f p with c
... | _ = at (λ n → P _ n) (f b) p
