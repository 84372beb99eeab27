-- A type that binds a level is in no `Set ℓ`.
module LargeIsNotSmall where

open import Agda.Primitive

Everything : Set₁
Everything = ∀ ℓ → Set ℓ -- error: type-mismatch
