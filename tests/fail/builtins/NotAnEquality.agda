module NotAnEquality where

data Related {A : Set} : A → A → Set where
  always : ∀ x y → Related x y
{-# BUILTIN EQUALITY Related #-} -- error: bad-builtin
