-- Nothing that is erased reaches run time: not by name, by inference, by matching or through a module.
{-# OPTIONS --erasure #-}
module Erasure where

open import Agda.Builtin.Bool
open import Agda.Builtin.Equality
open import Agda.Builtin.Nat

record Box : Set where
  constructor box
  field @0 secret : Bool

data Colour : Set where
  red : Colour
  @0 ghost : Colour

module @0 Hidden where
  flag : Bool
  flag = true

module Plain (b : Bool) where
  flag : Bool
  flag = b

module @0 Alias = Plain true

same : (b : Bool) → b ≡ b
same _ = refl

variable′ : @0 Bool → Bool
variable′ b = b -- error: erased-use

field′ : Box → Bool
field′ x = Box.secret x -- error: erased-use

pattern′ : Box → Bool
pattern′ (box b) = b -- error: erased-use

unpacked : Box → Bool
unpacked = λ (box b) → b -- error: erased-use

constructor′ : Colour
constructor′ = ghost -- error: erased-use

definition : Bool
definition = Hidden.flag -- error: erased-use

alias : Bool
alias = Alias.flag -- error: erased-use

inferred : (@0 b : Bool) → b ≡ b
inferred b = same _ -- error: erased-use

type : @0 Set → Set
type A = A → Bool -- error: erased-use

lambda : @0 Bool → Box
lambda b = box ((λ (f : Bool → Bool) → f true) (λ { true → b ; false → false })) -- error: erased-use

erasedLambda : Bool → Bool
erasedLambda = λ @0 { true → true ; false → false } -- error: erased-use

marked : Bool → Bool
marked = λ (@0 b) → true -- error: wrong-modality

converted : (Bool → Bool) → @0 Bool → Bool
converted f = f -- error: type-mismatch

branch : @0 Bool → Bool
branch true = true -- error: split-erased
branch false = false

solved : (@0 m : Nat) (n : Nat) → m + 1 ≡ n → Nat
solved m n refl = n -- error: split-stuck

subject : @0 Bool → Bool
subject b with b -- error: erased-use
... | c = c

local : @0 Bool → Bool
local b = c where
  c : Bool
  c = b -- error: erased-use
