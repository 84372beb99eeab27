-- What `abstract` and `opaque` reach, and what they leave alone.
module Sealing where

open import Agda.Builtin.Nat
open import Agda.Builtin.Equality

abstract
  module Inner where
    one : Nat
    one = 1

  record Token : Set where
    two : Nat
    two = 2

_ : (t : Token) → Inner.one + Token.two t ≡ 3
_ = λ t → refl

opaque
  byLambda byWith : Nat → Nat
  byLambda = λ { zero → 1 ; (suc n) → n }
  byWith n with n + n
  ... | zero = 1
  ... | suc m = m

opaque
  unfolding byLambda byWith
  _ : byLambda 0 ≡ byWith 0
  _ = refl

-- A record's module can solve a meta of its fields.
record Counted : Set where
  field count : _

  next : Nat
  next = suc count
