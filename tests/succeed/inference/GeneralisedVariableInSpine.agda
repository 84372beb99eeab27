-- A hole that is applied to a generalised variable on one side and a bound one on the other ignores that argument.
module GeneralisedVariableInSpine where

open import Agda.Builtin.Sigma

postulate
  Bag   : Set → Set
  _∈_   : {A : Set} → A → Bag A → Set
  Table : Set → Set → Set
  _and_ : Set → Set → Set

Rows : Set → Set → Set
Rows A B = Bag (Σ A λ _ → B)

postulate rows : {A B : Set} → Table A B → Rows A B

variable
  K V   : Set
  key   : K
  table : Table K V

module _ (Key : Set) where
  postulate
    trim  : {B : Set} → Table Key B → Table Key B
    twice : ∀ {value} → ((key , value) ∈ rows (trim table)) and ((key , value) ∈ rows table)
