module NotAList where

data Chain (A : Set) : Set where
  end : Chain A
  link : Chain A → A → Chain A
{-# BUILTIN LIST Chain #-} -- error: bad-builtin
