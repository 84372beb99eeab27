module TacticsInInstances where

open import Agda.Builtin.Bool
open import Agda.Builtin.Equality
open import Agda.Builtin.List
open import Agda.Builtin.Nat
open import Agda.Builtin.Reflection renaming (bindTC to _>>=_)
open import Agda.Builtin.Unit
open import Agda.Primitive

-- It does not wait, so it must run after the goal has told the type.
by-type : Set → Term → TC ⊤
by-type A hole = quoteTC A >>= λ where
  (def (quote Nat) _) → unify hole (lit (nat 7))
  _ → typeError []

record Default (A : Set) : Set where
  constructor default
  field value : A

instance
  guessed : {A : Set} {@(tactic by-type A) x : A} → Default A
  guessed {x = x} = default x

get : {A : Set} ⦃ _ : Default A ⦄ → A
get ⦃ default x ⦄ = x

_ : get ≡ 7
_ = refl

record Large : Setω where
  constructor large
  field size : Nat

make : Term → TC ⊤
make hole = unify hole (con (quote large) (arg (arg-info visible (modality relevant quantity-ω)) (lit (nat 1)) ∷ []))

size : {@(tactic make) l : Large} → Nat
size {l} = Large.size l

_ : size ≡ 1
_ = refl
