-- A named `where` block would carry a refined parameter out of its clause.
module NamedWhereRefined where

open import Agda.Builtin.Bool
open import Agda.Builtin.Equality

module _ (b : Bool) where
  outer : b ≡ true → Bool
  outer refl = false
    module Leak where -- error: refined-parameters
      fact : b ≡ true
      fact = refl
