-- Constructors and fields seen through module applications.
module AppliedModules where

open import Agda.Builtin.Bool
open import Agda.Builtin.Nat
open import Agda.Builtin.Equality

module Tagged (A : Set) where
  data Tag : Set where
    tag : A → Tag

open Tagged Nat using (tag)
open Tagged Bool using (tag)

first : Tagged.Tag Nat → Nat
first (tag n) = n

second : Tagged.Tag Bool → Bool
second (tag b) = b

module _ (n : Nat) where
  outer : Nat → Nat
  outer zero = 0
  outer (suc m) = both
    module Named where
      both = m + n

_ : Named.both 1 2 ≡ 3
_ = refl

local : Nat
local = let open Named 3 4 in both

record Pair : Set where
  constructor pair
  field {left right} : Nat

_>>=_ : {A B : Set} → A → (A → B) → B
a >>= f = f a

alternative : Pair → Nat
alternative p = do
  pair {zero} ← p
    where pair {suc n} → n
  0
