module MeasureAndTerminating where

mutual -- error: bad-pragma
  {-# MEASURE x #-}
  g : Set → Set
  g x = x
  {-# TERMINATING #-}
  h : Set → Set
  h x = x
