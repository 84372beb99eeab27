module NotTheNaturals where

data Tree : Set where
  leaf : Tree
  node : Tree → Tree → Tree
{-# BUILTIN NATURAL Tree #-} -- error: bad-builtin
