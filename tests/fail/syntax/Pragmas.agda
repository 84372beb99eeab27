module Pragmas where

postulate F : Set → Set
{-# POLARITY F ? #-} -- error: bad-pragma

module _ (A : Set) where
  opaque
    unfolding A -- error: bad-unfolding
