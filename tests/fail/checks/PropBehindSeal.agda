-- A type is in `Prop` also where a seal hides its sort.
{-# OPTIONS --safe --prop #-}
module PropBehindSeal where

open import Agda.Builtin.Bool
open import Agda.Builtin.Equality

data ⊥ : Set where

opaque
  Sort : Set₁
  Sort = Prop

  host : Bool
  host = true module Inside where
    data Proof : Sort where
      base : Proof
      step : Proof → Proof
    data Boxed : Set where
      box : Proof → Boxed
    data Stepped : Boxed → Set where
      stepped : (p : Proof) → Stepped (box (step p))
    any : (p : Proof) → Stepped (box p)
    any p = stepped p

open Inside

differ : box base ≡ box (step base) → ⊥
differ () -- error: not-empty

tell : Boxed → Bool
tell (box base) = true -- error: split-sort
tell (box (step _)) = false -- error: split-sort

descend : (b : Boxed) → Stepped b → ⊥ -- error: termination
descend _ (stepped p) = descend (box p) (any p)
