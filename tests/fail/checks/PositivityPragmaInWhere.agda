-- A `where` block is checked with its parent, so a pragma inside it does not switch the check off.
module PositivityPragmaInWhere where

parent : Set₁
parent = Set
  where
  {-# NO_POSITIVITY_CHECK #-}
  data Loop : Set where -- error: positivity
    loop : (Loop → Loop) → Loop
