-- An equation at a type whose values are all equal holds anyway, but it is what determines a hole.
module SingletonEquationIsAHint where

open import Agda.Builtin.Bool
open import Agda.Builtin.Sigma
open import Agda.Builtin.Equality

record Squash (A : Set) : Set where
  field .proof : A

postulate
  P     : Bool → Set
  cong₂ : {A B C : Set} (f : A → B → C) {a a′ : A} {b b′ : B} → a ≡ a′ → b ≡ b′ → f a b ≡ f a′ b′
  same  : {A : Set} {a b : A} → a ≡ b

Witness : Set
Witness = Σ Bool λ b → Σ (P b) λ _ → Squash (P b)

unique : (b : Bool) (p q : P b) (r s : Squash (P b)) → _≡_ {A = Witness} (b , p , r) (b , q , s)
unique b p q r s = cong₂ (λ p r → _ , p , r) (same {P b}) (same {Squash (P b)})
