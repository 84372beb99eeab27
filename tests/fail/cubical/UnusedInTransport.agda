{-# OPTIONS --safe --cubical #-}
-- A family that no clause uses still says how a match transports.
-- flags: -i tests/succeed/cubical -i tests/fail/cubical
module UnusedInTransport where

open import Aux.Absurd
open import Aux.Turning

Cover : Bool → Circle → Set
Cover b base = Bool
Cover b (loop i) = turn b i
  where
  turn : Bool → Bool ≡ Bool
  turn true = ua negation
  turn false = refl
carry : {A : Set} (P : A → Set) {x y : A} → Eq x y → P x → P y
carry P rfl v = v
around : Bool → Nat → Bool
around b zero = true
around b (suc _) = carry (Cover b) (toEq loop) true
same : ∀ n → around false n ≡ around true n
same n = refl -- error: type-mismatch
boom : ⊥
boom = tf (same 1)
