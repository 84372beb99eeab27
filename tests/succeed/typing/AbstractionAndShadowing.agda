module AbstractionAndShadowing where

open import Agda.Builtin.Equality
open import Agda.Builtin.Nat
open import Agda.Builtin.Sigma
open import Agda.Builtin.Unit
open import Agda.Primitive

variable a : Level

-- A parameter shadows the variable that an earlier one has generalised.
data Same {A : Set a} (a : A) : A → Set where
  same : Same a a

postulate
  Fine : Nat → Set
  fine : ∀ n → Fine n
  guarded : (n : Nat) → .(Fine n) → Set
  Pair : Σ Nat (λ _ → Nat) → Nat → Set
  one : Nat
  is-one : 1 ≡ one

-- Abstraction reaches into irrelevant arguments.
inside : ∀ m n → m ≡ n → guarded n (fine n) → guarded m (fine m)
inside m n same-number proof rewrite same-number = proof

-- A pair is not taken for a literal.
literal : ∀ n → Pair (n , n) one → Pair (n , n) 1
literal n proof rewrite is-one = proof

-- A variable whose type is not known yet may turn out to be the only one of its kind.
constantly : {A B : Set} → B → A → B
constantly b _ = b

postulate fixed : {A : Set} (f : A → A) → (∀ x → f x ≡ x) → Σ A λ _ → A

late : Σ ⊤ λ _ → ⊤
late = same-type (fixed _ (constantly refl))
  where
  same-type : {T : Set} → T → T
  same-type t = t

-- A meta in an irrelevant argument is pruned like any other.
postulate
  weaken : (n : Nat) → .(Fine n) → Nat
  Holds : Nat → Set
  use : ∀ n .(p : Fine n) → Holds (weaken n p) → Nat
  both : {m : Nat} → ({k : Nat} → Holds m → Nat) → Holds m → Nat

pruned : ∀ n → Holds (weaken n (fine n)) → Nat
pruned n = both (use n _)

-- Two generalised variables differ, so each irrelevant instance fits only its own.
variable i j : Nat

postulate
  safely : (n : Nat) .{{_ : Fine n}} → Nat
  either : .{{_ : Fine i}} .{{_ : Fine j}} → safely i ≡ safely j
