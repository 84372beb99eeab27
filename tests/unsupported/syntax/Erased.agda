{-# OPTIONS --erasure #-}
module Erased where

data @0 D : Set where
