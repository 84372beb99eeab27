-- Two values of a repeated variable are equal if they differ only in proofs.
{-# OPTIONS --rewriting --prop #-}
module ProofsInRepeatedVariable where
open import Agda.Builtin.Nat
open import Agda.Builtin.Equality
open import Agda.Builtin.Equality.Rewrite

record Subset (A : Set) (P : A → Prop) : Set where
  constructor _,_
  field
    value : A
    proof : P value

data Tagged (P : Prop) : Set where
  tag : P → Tagged P

postulate
  same : {A : Set} → A → A → Nat
  rule : {A : Set} (x : A) → same x x ≡ 1
{-# REWRITE rule #-}

_ : (P : Nat → Prop) (x : Subset Nat P) (p : P (Subset.value x)) → same x (Subset.value x , p) ≡ 1
_ = λ _ _ _ → refl

_ : (P : Prop) (p q : P) → same (tag p) (tag q) ≡ 1
_ = λ _ _ _ → refl
