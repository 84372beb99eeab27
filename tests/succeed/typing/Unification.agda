-- What the unifier must solve, and what it must not cache.
module Unification where

open import Agda.Builtin.Bool
open import Agda.Builtin.Nat
open import Agda.Builtin.Sigma
open import Agda.Builtin.Unit
open import Agda.Builtin.Equality

constant : Nat → Nat → Nat
constant m _ = m

-- Reduction removes the variable that the meta may not use.
postulate vanishing : (m : Nat) → (∀ n → m ≡ constant 1 n) → Set
Vanishing : Set
Vanishing = vanishing _ λ n → refl

-- The inner meta is not pruned for an occurrence that reduction removes.
postulate kept : (m : Nat) (f : Nat → Nat) → (∀ n → m ≡ constant 1 (f n)) → (∀ n → f n ≡ n) → Set
Kept : Set
Kept = kept _ _ (λ n → refl) (λ n → refl)

-- A variable that is repeated but not needed is pruned.
postulate repeated : (f : Nat → Nat → Nat) → (∀ n → f n n ≡ 1) → Set
Repeated : Set
Repeated = repeated _ λ n → refl

record Secret : Set where
  constructor secret
  field .value : Nat

postulate twice : (f : Secret → Secret → Nat) (g : Secret → Nat) → (∀ s → f s s ≡ g s) → Set
Twice : (Secret → Nat) → Set
Twice g = twice _ g λ s → refl

postulate opened : (s : Secret) .(n : Nat) → s ≡ secret n → Set
Opened : Secret → Set
Opened s = opened s _ refl

-- Both ends of a chain through the unit value are equal too, also under a neutral head.
transitive : (f : ⊤ → Nat) (x y : ⊤) → Σ (f x ≡ f tt) λ _ → Σ (f tt ≡ f y) λ _ → f x ≡ f y
transitive f x y = refl , refl , refl

functions : (f g : Nat → Σ ⊤ λ _ → ⊤) → f ≡ g
functions f g = refl

-- A form that was stuck on a meta computes once that is solved.
Choice : Bool → Set
Choice true = Nat
Choice false = Nat

postulate later : (b : Bool) → Choice b → b ≡ true → Choice b → Set
Later : Set
Later = later _ 1 refl 2

-- A form that was stuck for want of clauses computes once they are there.
Family : Nat → Set
postulate early : Family 0 → Family 0
Family _ = Nat

late : Nat
late = early 0

-- A recursive record may be a singleton at given parameters.
mutual
  record Tower (n : Nat) : Set where
    inductive
    eta-equality
    field below : Floor n

  Floor : Nat → Set
  Floor zero = ⊤
  Floor (suc n) = Tower n

tower : Tower 3
tower = _

-- Binders that share a hole share its solution.
Shared : Set
Shared = (λ (x y : _) → x ≡ 0) 1 2
