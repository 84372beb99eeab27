-- A proof with a hypothesis that no match supplies is no rule, and a rule in a module is about its parameters.
{-# OPTIONS --rewriting #-}
module NoRule where

open import Agda.Builtin.Bool
open import Agda.Builtin.Equality
open import Agda.Builtin.Equality.Rewrite

data ⊥ : Set where

postulate
  f g : Bool → Bool
  same : Bool → Bool → Bool
  same-same : ∀ x → same x x ≡ true
  constant : (Bool → Bool) → Bool
  constant-β : ∀ x → constant (λ _ → x) ≡ x

conditional : ⊥ → f true ≡ false
conditional ()

{-# REWRITE conditional same-same constant-β #-}

assumed : f true ≡ false
assumed = refl -- error: type-mismatch

distinct : ∀ x y → same x y ≡ true
distinct x y = refl -- error: type-mismatch

escapes : ∀ x → constant (λ y → y) ≡ x
escapes x = refl -- error: type-mismatch

module _ (x : Bool) where
  postulate here : g x ≡ x
  {-# REWRITE here #-}

  elsewhere : ∀ y → g y ≡ y
  elsewhere y = refl -- error: type-mismatch
