-- A local function that transports runs its type, which may name an earlier field of the record being defined.
{-# OPTIONS --safe --cubical #-}
module LaterFieldTransports where
open import Agda.Builtin.Cubical.Path using ()
open import Agda.Builtin.Equality
open import Agda.Builtin.Sigma

record Inverse {A B : Set} (f : A → B) : Set where
  field
    back : B → A
    right : ∀ y → f (back y) ≡ y
    left : ∀ x → back (f x) ≡ x

contract : {A : Set} (a : A) (P : A → Set) → Σ (Σ A (λ x → Σ (a ≡ x) λ _ → P x) → P a) Inverse
contract a P .fst (_ , refl , p) = p
contract a P .snd = λ where
  .Inverse.back p → a , refl , p
  .Inverse.right _ → refl
  .Inverse.left (_ , refl , _) → refl
