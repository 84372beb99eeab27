{-# OPTIONS --no-copatterns #-}
-- The option is about the prefix form alone.
module PostfixCopatterns where

record Cell : Set₁ where field content : Set → Set

cell : Cell
cell .Cell.content A = A
