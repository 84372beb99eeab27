{-# OPTIONS --safe --large-indices --no-forced-argument-recursion #-}
module Aux.LargeIndex where

data Names : ((A : Set) → A → A → A) → Set where
  name : (choose : (A : Set) → A → A → A) → Names choose
