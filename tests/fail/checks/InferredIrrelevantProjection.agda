{-# OPTIONS --safe #-}
module InferredIrrelevantProjection where

open import Agda.Builtin.Bool
open import Agda.Builtin.Equality

data Void : Set where

record Veil : Set where
  constructor veil
  field .under : Bool

absurd : .Void → Void
absurd ()

respects : (f : Veil → Bool) → f (veil true) ≡ f (veil false)
respects _ = refl

apart : true ≡ false → Void
apart ()

witness : (v : Veil) (b : Bool) → veil b ≡ v → Bool
witness _ b _ = b

-- The hole would be `under v`, a function that tells equal records apart.
boom : Void -- error: recheck
boom = absurd (apart (respects λ v → witness v _ refl))
