-- A `variable` in the sort of a record is a parameter, and the fields see it.
module RecordSortVariable where

open import Agda.Primitive

variable a : Level

record Carrier : Set (lsuc a) where
  field Element : Set a

small : Carrier {lsuc lzero}
small = record { Element = Set }

-- A definition apart from its signature generalises anew.
variable A : Set

data Tagged (x : A) : Set₁
data Tagged x where
  tag : A → Tagged x

other : {B C : Set} (b : B) → C → Tagged b
other _ c = tag c

keep : ..(l : Level) → Set l → Set l
keep _ X = X
