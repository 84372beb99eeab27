-- A tick opens only what was there before it.
{-# OPTIONS --guarded #-}
module TickTooEarly where

primitive primLockUniv : Set₁

postulate
  Tick : primLockUniv
  now : Tick
  A : Set

▹_ : Set → Set
▹ B = (@tick _ : Tick) → B

later : ▹ (▹ A → A)
later t x = x t -- error: tick-use
