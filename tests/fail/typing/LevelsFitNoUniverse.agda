{-# OPTIONS --level-universe #-}
module LevelsFitNoUniverse where

open import Agda.Primitive

data Packed : Setω where
  pack : Level → Packed -- error: sort-too-large
