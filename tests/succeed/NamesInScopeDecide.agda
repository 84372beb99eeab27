-- What a name is called where it is used, and whether it can be named there, matters to inference.
module NamesInScopeDecide where

open import Agda.Builtin.Nat
open import Agda.Builtin.Equality

module Variables where
  variable n : Nat

open Variables renaming (n to size)

postulate Sized : Nat → Set

sizeOf : Sized size → Nat
sizeOf {size = k} _ = k

module Elsewhere where
  private
    record Unseen : Set where field width : Nat

module Qualified where
  record Seen : Set where field width : Nat

guessed = record { width = 1 }

_ : Qualified.Seen.width guessed ≡ 1
_ = refl

module Last (A : Set) (x : A) where
  last = x

open Last {{...}}

_ : {{Nat}} → Nat
_ = last Nat

assumed : Nat
assumed = let postulate k : Nat in k + k
