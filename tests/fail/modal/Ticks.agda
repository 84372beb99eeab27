-- A tick opens only what was there before it.
{-# OPTIONS --guarded #-}
module Ticks where

primitive primLockUniv : Set₁

postulate
  Tick : primLockUniv
  now : Tick
  A : Set

▹_ : Set → Set
▹ B = (@tick _ : Tick) → B

postulate plain : @tick A → A -- error: type-mismatch
