-- Where no type is expected, the name at the head of an argument's type tells which constructor is meant.
module OverloadByArgument where

postulate
  Apple Pear : Set
  apple      : Apple
  weigh      : {A : Set} → A → Set

data Crate : Set where
  pack : Apple → Crate

data Basket : Set where
  pack : Pear → Basket

Weight : Set
Weight = weigh (pack apple)
