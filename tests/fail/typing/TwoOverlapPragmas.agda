-- An instance has one pragma about overlap.
module TwoOverlapPragmas where

postulate
  Key : Set
  instance key : Key
{-# OVERLAPPABLE key #-}
{-# OVERLAPS key #-} -- error: bad-pragma
