module AbstractBooleans where

abstract
  data Bit : Set where
    off on : Bit

  {-# BUILTIN BOOL Bit #-} -- error: bad-builtin
