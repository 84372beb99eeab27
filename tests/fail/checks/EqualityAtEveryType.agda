module EqualityAtEveryType where

data Unit : Set where

data Same : (A : Set) → A → A → Set₁ where
  same : (u : Unit) → Same Unit u u

{-# BUILTIN EQUALITY Same #-} -- error: bad-builtin
