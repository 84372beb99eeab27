{-# OPTIONS --cubical-compatible -W error #-}
module IndexedMatches where

open import Agda.Builtin.Equality
open import Agda.Builtin.Nat

data V : Nat → Set where
  [] : V zero
  next : ∀ {n} → V n → V (suc n)

length : ∀ {n} → V n → Nat
length [] = 0
length (next v) = suc (length v)

sym : {m n : Nat} → m ≡ n → n ≡ m
sym refl = refl

apart : {n : Nat} → suc (suc n) ≡ suc zero → Nat
apart ()

tail : ∀ {n} → V (suc n) → V n
tail (next v) = v -- error: unsupported-indexed-match

empty : V 0 → Nat
empty [] = 0 -- error: unsupported-indexed-match
