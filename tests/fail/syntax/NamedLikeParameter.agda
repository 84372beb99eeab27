module NamedLikeParameter where

data Box (Box : Set) : Set where -- error: clashing-definition

record Wrap (A : Set) : Set where
  constructor A -- error: clashing-definition
