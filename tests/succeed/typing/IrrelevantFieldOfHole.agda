-- An irrelevant hole is solved by one of its irrelevant arguments.
module IrrelevantFieldOfHole where

open import Agda.Builtin.Equality
open import Agda.Builtin.Nat
postulate P : Nat → Set
          V : Set → Nat → Set
record B (A : Set) : Set where
  constructor _,_
  field {len} : Nat
        vec : V A len
        .ok : P len
postulate
  X Y : Set
  h : ∀ {n} → V X n → V Y n
m : B X → B Y
m (v , p) = h v , p
postulate G : (B X → B X) → (B Y → B Y) → Set
T = G
id : {A : Set} → A → A
id x = x
postulate lemma : ∀ {k k'} → (∀ v → m (k v) ≡ k' (m v)) → T k k'
-- The irrelevant field of `k` is found last, from a projection.
t : T id id
t = lemma (λ v → refl)
