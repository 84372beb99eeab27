-- What follows an unsupported declaration may fail for want of it, which is no rejection.
module ErrorAfterUnsupported where

open import Agda.Builtin.Cubical.Id

postulate reflexive : {A : Set} (a : A) → Id a a
