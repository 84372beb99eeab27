-- A field that a record re-exports from one of its own fields can follow a value of that record.
module PostfixThroughOpen where

record Pointed (A : Set) : Set where
  field point : A

record Bundle : Set₁ where
  field
    Carrier : Set
    pointed : Pointed Carrier
  open Pointed pointed public

base : (b : Bundle) → b .Bundle.Carrier
base b = b .Bundle.point

module Later (b : Bundle) (A : Set) = Bundle b

carrier : Bundle → Set → Set
carrier b A = b .Later.Carrier A

-- Inside its record's module, a field has its record already.
record Endo (A : Set) : Set where
  field run : A → A

  twice : A → A
  twice a = a .run .run
