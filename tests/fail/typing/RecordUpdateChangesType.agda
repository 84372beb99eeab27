-- An update keeps the other fields, which must still fit.
module RecordUpdateChangesType where

open import Agda.Builtin.Bool
open import Agda.Builtin.Nat

record Pointed : Set₁ where
  field
    Carrier : Set
    point : Carrier

change : Pointed → Pointed
change p = record p { Carrier = Bool } -- error: type-mismatch
