module LetOpenedVariable where

module Names where
  variable A : Set

postulate
  qualified : Names.A → Names.A
  opened : let open Names in A -- error: misplaced-variable
