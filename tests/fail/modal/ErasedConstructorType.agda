-- Without K, the type of a constructor exists at run time.
{-# OPTIONS --erasure --without-K #-}
module ErasedConstructorType where

open import Agda.Builtin.Equality

data One : Set where one : One

data Wrap (@0 A : Set) : Set where
  wrap : A → Wrap A -- error: erased-use
