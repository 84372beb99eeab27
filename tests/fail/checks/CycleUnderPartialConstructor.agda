module CycleUnderPartialConstructor where

open import Agda.Builtin.Equality

data ⊥ : Set where

data Tree : Set where
  fork : Tree → ⊥ → Tree
  node : (⊥ → Tree) → Tree

cycle : {t : Tree} → t ≡ node (fork t) → ⊥
cycle () -- error: not-empty
