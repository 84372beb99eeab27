-- Once the body has used a hole of the signature as an argument, matching may put it for a variable.
module SignatureHoleInIndex where

open import Agda.Builtin.Bool
open import Agda.Builtin.Equality

data Tagged : Set where
  tag : Bool → Tagged

postulate
  Good   : Tagged → Set
  finish : Good (tag true) → Bool
  unique : {b : Bool} → Good (tag b) → (t : Tagged) → t ≡ tag b

case_of_ : {A B : Set} → A → (A → B) → B
case x of f = f x

run : Good (tag _) → (t : Tagged) → Good t → Bool
run good t other = case unique good t of λ where refl → finish other
