-- Searches that arise with no comparison of types between them run in the order of the source.
module OrderOfSearches where

open import Agda.Builtin.Bool
open import Agda.Builtin.Nat

record Default (A : Set) : Set where
  no-eta-equality
  field default : A
open Default {{...}}

data Only : Set → Set where
  instance only : Only Bool

instance
  zeroes : Default Nat
  zeroes .default = 0
  truths : Default Bool
  truths .default = true
  {-# INCOHERENT truths #-}

postulate use : {A : Set} {{_ : Only A}} → A → Set

-- The search for `default` alone would choose `zeroes`.
_ : Set
_ = use default
