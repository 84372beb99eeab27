-- A term whose type is in doubt does not solve a meta.
module MetaWaitsForItsType where

open import Agda.Builtin.Bool
open import Agda.Builtin.Nat
open import Agda.Builtin.Equality

Choice : Bool → Set
Choice true = Nat
Choice false = Nat

postulate both : (b : Bool) (x : Choice b) → x ≡ x → Set

Test : Set
Test = both _ true refl -- error: type-mismatch
