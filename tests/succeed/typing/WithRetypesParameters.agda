-- `with` and `rewrite` also abstract in the types of a module's parameters and of an enclosing clause's variables.
module WithRetypesParameters where

open import Agda.Builtin.Bool
open import Agda.Builtin.Equality
open import Agda.Builtin.Nat

postulate
  even : Nat → Bool
  Holds : Bool → Set

moved : ∀ m n → m ≡ n → Holds (even m) → Holds (even n)
moved m n same held = result
  where
  result : Holds (even n)
  result rewrite same = held

module Inside (n : Nat) (held : Holds (even n)) where
  again : Holds (even n)
  again with even n
  ... | _ = held

  one : Nat
  one with even n
  ... | true = 1
  ... | false = 1

outside : ∀ n held → Inside.one n held ≡ 1
outside n held with even n
... | true = refl
... | false = refl

-- A subject may also be an argument, if that comes under a binder with a name.
module BesideArguments (n : Nat) (held : Holds (even n)) (needs : Holds true → Nat) where
  named : (b : Bool) → Nat
  named b with even n | b
  ... | true | _ = needs held
  ... | false | _ = 0

  afterNamed : {m : Nat} → Bool → Nat
  afterNamed b with even n | b
  ... | true | _ = needs held
  ... | false | _ = 0

  -- An argument of a leading arrow keeps the parameters as they are.
  plain : (∀ m → Holds (even m) → Nat) → Bool → Nat
  plain use b with even n | b
  ... | _ | _ = use n held

-- A variable that an earlier `with` has bound keeps no parameter as it is.
module AfterAnother (f : Nat → Nat) (m n : Nat) (held : Holds (even (f m))) (same : Nat → f m ≡ n) where
  later : Holds (even n)
  later with same 0
  ... | proof rewrite proof = held
