-- A builtin is bound only to a definition of its kind, outside any parameters.
module WrongKinds where

open import Agda.Primitive

data Nat : Set where
  zero : Nat
  suc : Nat → Nat
{-# BUILTIN NATURAL Nat #-}

postulate plus : Nat → Nat → Nat
{-# BUILTIN NATPLUS plus #-} -- error: bad-builtin

data One : Set where
  one : One
{-# BUILTIN UNIT One #-} -- error: bad-builtin

data Pair {a b} (A : Set a) (B : A → Set b) : Set (a ⊔ b) where
  pair : (x : A) → B x → Pair A B
{-# BUILTIN SIGMA Pair #-} -- error: bad-builtin

data Same (n : Nat) : Nat → Set where
  same : Same n n
{-# BUILTIN EQUALITY Same #-} -- error: bad-builtin

data Bool : Set where
  yes no : Bool
{-# BUILTIN BOOL Bool #-}
postulate perhaps : Bool
{-# BUILTIN TRUE perhaps #-} -- error: bad-builtin
{-# BUILTIN TRUE yes #-}
{-# BUILTIN FALSE yes #-} -- error: bad-builtin

data Maybe (A : Set) : Set where
  none : Maybe A
  some : A → Maybe A
{-# BUILTIN MAYBE Maybe #-}
{-# BUILTIN JUST some #-} -- error: duplicate-builtin

module _ (n : Nat) where
  postulate Text : Set
  {-# BUILTIN STRING Text #-} -- error: bad-builtin

postulate Letter : Set
{-# BUILTIN CHAR Letter #-}
primitive .primCharToNat : Letter → Nat -- error: bad-builtin

postulate _↦_ : Nat → Nat → Set
{-# BUILTIN REWRITE _↦_ #-} -- error: option-needed
