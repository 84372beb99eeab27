-- The search for a reduct with fewer variables does not run a proof.
{-# OPTIONS --prop #-}
module ProofNotRunForPruning where
open import Agda.Builtin.Equality
open import Agda.Builtin.Nat

postulate
  Small : Prop
  small : Nat → Small
  pick : Small → Nat

{-# TERMINATING #-}
forever : Nat → Nat
forever n = forever n

mutual
  value : Nat
  value = _ -- error: unsolved-meta

  _ : ∀ n → value ≡ pick (small (forever n))
  _ = λ _ → refl
