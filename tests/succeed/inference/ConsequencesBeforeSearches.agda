-- What a chosen instance wakes runs before the next search does.
module ConsequencesBeforeSearches where

open import Agda.Builtin.Bool
open import Agda.Builtin.Nat

record Callable (F : Set) : Set₁ where
  no-eta-equality
  field
    Shape : Set
    call : F → Shape
open Callable {{...}}

data Class : Set → Set where
  instance
    numbers : Class Nat
    truths : Class Bool
{-# INCOHERENT truths #-}

instance
  functions : Callable (Nat → Bool)
  functions .Shape = Nat → Bool
  functions .call f = f

postulate
  even : Nat → Bool
  later : {A : Set} {{_ : Class A}} → Nat → A → Set

_ : Set
_ = later 0 (call even 1)
