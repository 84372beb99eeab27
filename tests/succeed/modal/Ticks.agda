-- The later modality of guarded type theory, from functions that take a tick.
{-# OPTIONS --guarded #-}
module Ticks where

primitive primLockUniv : Set₁

postulate Tick : primLockUniv

▹_ : ∀ {a} → Set a → Set a
▹ A = (@tick _ : Tick) → A

next : {A : Set} → A → ▹ A
next x _ = x

apply : {A B : Set} → ▹ (A → B) → ▹ A → ▹ B
apply f x t = f t (x t)

delay : ▹ Set → Set
delay A = (@tick t : Tick) → A t
