-- A rule on a postulate may remove a variable that a meta cannot use.
{-# OPTIONS --rewriting #-}
module RuleRemovesVariable where
open import Agda.Builtin.Equality
open import Agda.Builtin.Equality.Rewrite

postulate
  Sub Ty : Set
  U : Ty
  _[_] : Ty → Sub → Ty
  Tm : Ty → Set
  move : {A : Ty} → Tm A → (σ : Sub) → Tm (A [ σ ])
  rule : ∀ σ → U [ σ ] ≡ U
  use : {B : Set} → (Sub → B) → Sub
{-# REWRITE rule #-}

_ : Tm U → Sub
_ = λ u → use λ σ → move u σ
