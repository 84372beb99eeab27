-- With its own universe, a level cannot be computed from data.
{-# OPTIONS --level-universe #-}
module FunctionToLevels where

open import Agda.Primitive
open import Agda.Builtin.Nat

postulate height : Nat → Level -- error: bad-sort
