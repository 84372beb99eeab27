{-# OPTIONS --erasure #-}
-- The header of a file may have an attribute before its name.
module ImportsErasedModule where

open import Aux.ErasedWhole

@0 Same : Set
Same = Ghost
