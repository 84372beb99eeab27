-- A promise of polarity is kept, however the variable is reached.
{-# OPTIONS --polarity #-}
module Polarity where

open import Agda.Builtin.Bool
open import Agda.Builtin.Equality

data ⊥ : Set where

Not : Set → Set
Not A = A → ⊥

Domain : @++ Set → Set
Domain A = A → ⊥ -- error: polarity-use

Twice : @++ Set → Set
Twice A = (A → ⊥) → ⊥ -- error: polarity-use

Passed : @++ Set → Set
Passed A = Not A -- error: polarity-use

Local : @++ Set → Set
Local A = B where
  B : Set
  B = A → ⊥ -- error: polarity-use

Named : @++ Set → Set
Named A = let @++ B : Set
              B = A
          in B → ⊥ -- error: polarity-use

Matched : @unused Bool → Set
Matched true = ⊥ -- error: split-modality
Matched _ = Bool

data Bad (F : @+ Set → Set) : Set where -- error: positivity
  bad : F (Bad F) → Bad F

Solved : (@++ A : Set) (B : Set) → B ≡ (A → ⊥) → Set
Solved A B refl = B -- error: split-stuck
