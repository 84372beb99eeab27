-- A builtin may come from a module with parameters, or be an instance of another type.
module BindingsThroughModules where

module _ {a} {A : Set a} where
  data Same (x : A) : A → Set a where
    same : Same x x
{-# BUILTIN EQUALITY Same #-}

data Count : Set where
  none : Count
  more : Count → Count

module _ (Unused : Set) where
  {-# BUILTIN NATURAL Count #-}

data Either (A B : Set) : Set where
  left : A → Either A B
  right : B → Either A B

Whole = Either Count Count
{-# BUILTIN INTEGER Whole #-}
{-# BUILTIN INTEGERPOS left #-}
{-# BUILTIN INTEGERNEGSUC right #-}

turn : (m n : Count) → Same m n → Same n m
turn m n p rewrite p = same

two : Same 2 (more (more none))
two = same
