-- A record without η stays whole where a later field's type has it.
module NestedInlineConstructors where

open import Agda.Builtin.Equality
open import Agda.Builtin.Nat

record Cell : Set where
  no-eta-equality
  constructor cell
  field value : Nat
{-# INLINE cell #-}

postulate
  Good : Cell → Set
  good : ∀ c → Good c

record Checked : Set where
  no-eta-equality
  constructor checked
  field
    it : Cell
    proof : Good it
{-# INLINE checked #-}

one : Checked
one = checked (cell 1) (good (cell 1))

_ : one .Checked.it .Cell.value ≡ 1
_ = refl
