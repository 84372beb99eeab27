{-# OPTIONS --no-import-sorts #-}
-- Rare spellings that Agda accepts.
module ScopeCorners where

open import Agda.Primitive using (Level; lsuc; Set) renaming (Setω to [_]_)
open import Agda.Builtin.Nat
open import Agda.Builtin.Equality
import Agda.Builtin.Bool as Not.Plain

-- A suffix stands before the last hole, and yields to a written level.
Large : [_]₁_
Large = [_]_

Small : (l : Level) → Set (lsuc l)
Small l = Set₃ l

-- The arguments of a module are never operands.
module Apply (f : Nat → Nat) where
  result = f 1

module _ (*_ : Nat → Nat) where
  open Apply *_

-- A qualified name does not make a clause one of the function of that name.
module Tags where
  data Tag : Set where tag : Tag

tag : Nat
size : Tags.Tag → Nat
size Tags.tag = tag
tag = 0

-- The constructors of an abstract type stay inside its module.
module Sealed where
  abstract
    data Secret : Set where secret : Secret
    record Key : Set where constructor key

open Sealed

key : Nat → Nat
key secret = secret

forced : ∀ m {n : Nat} → m ≡ n → Nat
forced m n@.{m} refl = n

{-# NO_UNIVERSE_CHECK #-}
data Big : Set
data Big where big : Set → Big

{-# MEASURE n #-}
same : Nat → Nat
same n = n

data Empty : Set where
postulate _>>=_ : {A : Set} → Nat → (Empty → A) → A

never : Nat
never = do e@() ← 0

-- A `let` inside a signature shares its variables.
variable k : Nat
postulate
  Proved : k ≡ k → Set
  proved : let p : k ≡ k
               p = refl
           in Proved p

-- The argument tells which copy of a constructor is meant.
module Wrap (A : Set) where
  data Wrapped : Set where wrap : A → Wrapped

postulate
  X Y : Set
  y : Y

open Wrap X
open Wrap.Wrapped

wrapped : Wrap.Wrapped Y
wrapped = wrap y
