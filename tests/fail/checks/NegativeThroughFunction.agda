module NegativeThroughFunction where

open import Agda.Builtin.Bool

data ⊥ : Set where

Maybe-not : Bool → Set → Set
Maybe-not true A = A → ⊥
Maybe-not false A = A

data Bad : Set where -- error: positivity
  bad : (b : Bool) → Maybe-not b Bad → Bad
