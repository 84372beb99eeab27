-- The level of `B` is bounded in the signature, and only the clause says what it is.
module ConstrainedLevelIsNotGeneralised where

open import Agda.Primitive
open import Agda.Builtin.Sigma

variable
  b : Level
  A : Set b
  B : A → Set b

module _ {a} (Box : Set a → Set a) (X : Set a) (use : {P : X → Set a} → Box (Σ X P) → X) where
  first : Box (Σ X B) → X
  first {B = B} = use {P = B}
