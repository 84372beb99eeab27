-- A left side may be a section, which stands for its operator with one argument fewer.
{-# OPTIONS --rewriting #-}
module SectionOnTheLeft where
open import Agda.Builtin.Nat
open import Agda.Builtin.Equality
open import Agda.Builtin.Equality.Rewrite

postulate
  _at_ : Nat → Nat → Nat
  rule : 0 at_ ≡ suc
{-# REWRITE rule #-}

_ : 0 at 4 ≡ 5
_ = refl
