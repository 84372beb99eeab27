-- Each of many subjects is found in the normal forms of the later types, however it is written there.
module ManySubjects where

open import Agda.Builtin.Bool
open import Agda.Builtin.Equality
open import Agda.Builtin.Nat

postulate
  P : Bool → Set
  p : Nat → Bool
  q : (Nat → Nat) → Bool
  use : ∀ a b c d e → P a → P b → P c → P d → P e → p 7 ≡ e → Nat

Folded : Nat → Set
Folded n = P (p (suc n))

f : (g : Nat → Nat) (x : Bool) → Folded 1 → P (p (2 + 3)) → P (q λ n → g n) → P x → P (p 7) → Nat
f g x v w y z u
  with p 2 | p (suc 4) | q g | x | p 7 in equation
     | p 10 | p 11 | p 12 | p 13 | p 14 | p 15 | p 16 | p 17 | p 18 | p 19 | p 20 | p 21
... | a | b | c | d | e | _ | _ | _ | _ | _ | _ | _ | _ | _ | _ | _ | _ = use a b c d e v w y z u equation
