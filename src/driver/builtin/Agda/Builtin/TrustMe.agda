-- An unchecked proof of any equation.
{-# OPTIONS --level-universe --no-guardedness --no-sized-types #-}
module Agda.Builtin.TrustMe where

open import Agda.Builtin.Equality
open import Agda.Builtin.Equality.Erase

private
  postulate
    assumed : ∀ {a} {A : Set a} {x y : A} → x ≡ y

primTrustMe : ∀ {a} {A : Set a} {x y : A} → x ≡ y
primTrustMe {x = x} {y} = primEraseEquality (assumed {x = x} {y})
