-- An overloaded constructor is chosen by what its type ends in, also if a meta has hidden some of the arrows.
module TargetBehindMeta where

open import Agda.Builtin.Nat

data Pair : Set where both : Nat → Nat → Pair
data Span : Set where both : Nat → Nat → Span

record Class : Set₁ where
  no-eta-equality
  field Maker Witness : Set → Set
open Class

postulate
  Is : Set → Set
  is : Is (Nat → Pair)
  use : {A : Set} {{c : Class}} → c .Maker A → c .Witness A → Set

instance
  class : Class
  class .Maker A = Nat → A
  class .Witness = Is

_ : Set
_ = use both is
