-- A library binds its own types, with their constructors in any order, and its own arithmetic.
module OwnBindings where

data Same {a} {A : Set a} : A → A → Set a where
  same : ∀ x → Same x x
{-# BUILTIN EQUALITY Same #-}

data Count : Set where
  next : Count → Count
  none : Count
{-# BUILTIN NATURAL Count #-}

plus times : Count → Count → Count
plus m none = m
plus m (next n) = next (plus m n)
times m none = none
times m (next n) = plus (times m n) m
{-# BUILTIN NATPLUS plus #-}
{-# BUILTIN NATTIMES times #-}

_ : Same (times 1000000000 1000000000) 1000000000000000000
_ = same _

data Chain (A : Set) : Set where
  link : A → Chain A → Chain A
  end : Chain A
{-# BUILTIN LIST Chain #-}

postulate Letter Text : Set
{-# BUILTIN CHAR Letter #-}
{-# BUILTIN STRING Text #-}

primitive primStringToList : Text → Chain Letter

_ : Same (primStringToList "a") (link 'a' end)
_ = same _
