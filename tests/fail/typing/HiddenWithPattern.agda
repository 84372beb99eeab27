-- A hidden subject of a `with` has no pattern.
module HiddenWithPattern where

open import Agda.Builtin.Nat

copy : Nat → Nat
copy n with {suc n}
... | {m} = m -- error: bad-with
