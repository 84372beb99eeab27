-- A literal would build an erased constructor at run time.
{-# OPTIONS --safe --erasure #-}
module ErasedSuccessorInLiteral where
data N : Set where
  zero : N
  @0 suc : N → N
{-# BUILTIN NATURAL N #-} -- error: bad-builtin
