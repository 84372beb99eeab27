-- flags: --max-steps 100000
-- The instance that is being defined is a candidate within its own body, and trying it must not unfold for ever.
module InstanceUnderDefinition where

open import Agda.Builtin.Bool

record Shape (A : Set) : Set₁ where
  field
    Valid : A → Set
    use   : (a : A) → Valid a → Bool
open Shape {{...}}

record Boxed (A : Set) : Set where
  field content : A
open Boxed

module _ {A : Set} where
  instance
    boxed : {{Shape A}} → Shape (Boxed A)
    boxed = record { Valid = λ box → Valid (content box) ; use = λ box → use (content box) }
