-- One tick opens one layer.
{-# OPTIONS --guarded #-}
module TickTwice where

primitive primLockUniv : Set₁

postulate
  Tick : primLockUniv
  now : Tick
  A : Set

▹_ : Set → Set
▹ B = (@tick _ : Tick) → B

twice : ▹ ▹ A → ▹ A
twice x t = x t t -- error: tick-use
