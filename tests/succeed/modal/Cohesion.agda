-- The flat modality is a comonad, and flat values can be matched under --flat-split.
{-# OPTIONS --flat-split #-}
module Cohesion where

open import Agda.Builtin.Equality
open import Agda.Builtin.Nat

data ♭ (@♭ A : Set) : Set where
  flat : @♭ A → ♭ A

extract : {@♭ A : Set} → ♭ A → A
extract (flat x) = x

duplicate : {@♭ A : Set} → ♭ A → ♭ (♭ A)
duplicate (flat x) = flat (flat x)

map : {@♭ A B : Set} → @♭ (A → B) → ♭ A → ♭ B
map f (flat x) = flat (f x)

-- What is bound inside a flat argument is usable there.
identity : {@♭ A : Set} → ♭ (A → A)
identity = flat λ x → x

predecessor : @♭ Nat → ♭ Nat
predecessor zero = flat zero
predecessor (suc n) = flat n

transport : {@♭ A : Set} {@♭ x y : A} (P : @♭ A → Set) → @♭ x ≡ y → P x → P y
transport P refl p = p

local : Nat → ♭ Nat
local _ = flat two where
  @♭ two : Nat
  two = 2
