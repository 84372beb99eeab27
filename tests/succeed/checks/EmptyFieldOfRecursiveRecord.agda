{-# OPTIONS --safe #-}
module EmptyFieldOfRecursiveRecord where

open import Agda.Builtin.Bool
open import Agda.Builtin.List

data Only : Bool → Set where
  only : Only true

record Rose (b : Bool) : Set where
  inductive
  field
    children : List (Rose b)
    fact : Only b

root : (b : Bool) → Rose b → Bool
root true _ = true
