-- `open`, its directives, and module applications.
module Modules where

open import Agda.Builtin.Equality
open import Agda.Builtin.Nat

module Scaled (k : Nat) where
  infixl 6 _⊕_
  _⊕_ : Nat → Nat → Nat
  m ⊕ n = m + k * n

  record Wrapped : Set where
    field value : Nat

  module Inner where
    scale = k

  private
    hidden = 0

module Twice = Scaled 2 hiding (Wrapped)

module Again where
  open Scaled 3 public renaming (_⊕_ to infixr 6 _⊞_; Wrapped to Box; module Inner to Deep)

open Twice using (_⊕_)
open Again

hidden = Twice.Inner.scale + Deep.scale

unbox : Box → Nat
unbox = Box.value

_ : (1 ⊕ 1 ⊕ 1) + (1 ⊞ 1 ⊞ 1) + hidden ≡ 23
_ = refl

record Pair : Set where
  field scale other : Nat

pair : Pair
pair = record { Scaled.Inner 7; other = 1 }

_ : Pair.scale pair ≡ 7
_ = refl

private variable
  A : Set

record Identity : Set₁ where
  field same : A → A
