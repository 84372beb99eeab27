-- An assumed operator that extends partial elements sees them only on their extent.
{-# OPTIONS --safe --cubical #-}
module ExtensionOperator where
open import Agda.Primitive.Cubical
open import Agda.Builtin.Cubical.Path
open import Agda.Builtin.Cubical.Sub

joined : {A : Set} (extend : (φ : I) (u : Partial φ A) → Sub A φ u) (x y : A)
  → primSubOut (extend i0 λ _ → y) ≡ x
joined extend x y i = primSubOut (extend i λ _ → x)
