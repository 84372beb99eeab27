{-# OPTIONS --erasure #-}
module @0 Aux.ErasedWhole where

postulate Ghost : Set
