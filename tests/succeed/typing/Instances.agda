-- Instance search, with fields, recursion, overlap and arguments that wait.
module Instances where

open import Agda.Builtin.Bool
open import Agda.Builtin.Nat
open import Agda.Builtin.List
open import Agda.Builtin.Equality

record Default (A : Set) : Set where
  constructor given
  field default : A
open Default {{...}}

instance
  ofNat : Default Nat
  ofNat = given 7

  ofList : {A : Set} {{_ : Default A}} → Default (List A)
  ofList = given (default ∷ [])

  ofBools : Default (List Bool)
  ofBools = given []
  {-# OVERLAPPING ofBools #-}

  ofFunction : Default (Nat → Nat)
  ofFunction = given suc

recursive : default ≡ (7 ∷ []) ∷ []
recursive = refl

specific : _≡_ {A = List Bool} default []
specific = refl

-- Only one candidate can be applied to an argument.
applied : Nat
applied = default 1

data Even : Nat → Set where
  instance
    base : Even 0
    step : ∀ {n} {{_ : Even n}} → Even (2 + n)

half : (n : Nat) {{_ : Even n}} → Nat
half _ {{base}} = 0
half _ {{step {n}}} = suc (half n)

_ : half 6 ≡ 3
_ = refl

record Red (A : Set) : Set where
  constructor red
  field overlap {{shared}} : Default A

record Blue (A : Set) : Set where
  constructor blue
  field overlap {{shared}} : Default A

byFields byPatterns : {A : Set} → Red A → Blue A → A
byFields r b = default
byPatterns red blue = default
