-- Delayed values. The pragmas make `∞` a coinductive record, with the constructor `♯_` and the field `♭`.
{-# OPTIONS --safe --guardedness --cubical-compatible --level-universe --no-sized-types #-}
module Agda.Builtin.Coinduction where

postulate ∞ : ∀ {a} (A : Set a) → Set a
{-# BUILTIN INFINITY ∞ #-}

infix 1000 ♯_
postulate ♯_ : ∀ {a} {A : Set a} → A → ∞ A
{-# BUILTIN SHARP ♯_ #-}

postulate ♭ : ∀ {a} {A : Set a} → ∞ A → A
{-# BUILTIN FLAT ♭ #-}
