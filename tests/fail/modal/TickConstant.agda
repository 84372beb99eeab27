-- A closed term is no tick.
{-# OPTIONS --guarded #-}
module TickConstant where

primitive primLockUniv : Set₁

postulate
  Tick : primLockUniv
  now : Tick
  A : Set

▹_ : Set → Set
▹ B = (@tick _ : Tick) → B

constant : ▹ A → A
constant x = x now -- error: tick-use
