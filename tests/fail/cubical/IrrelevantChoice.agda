{-# OPTIONS --cubical --safe #-}
-- An irrelevant field may not use its own irrelevant arguments: univalence refutes that choice.
-- flags: -i tests/succeed/cubical -i tests/fail/cubical
module IrrelevantChoice where

open import Aux.Absurd
open import Aux.Turning
record C : Set₁ where field .ch : (A : Set) → .A → A
c : C -- error: recheck
c .C.ch A x = x
nofix : ∀ b → not b ≡ b → ⊥
nofix true p = tf (sym p)
nofix false p = tf p
e = ua negation
bad : ((A : Set) → .A → A) → ⊥
bad ch = nofix (ch Bool true) (lem _ λ i → prim^unglue {φ = ~ i ∨ i} (ch (e i) (transp (λ j → e (i ∧ j)) (~ i) true)))
  where lem : (A : Set) → A → A
        lem _ x = x
k : .⊥ → ⊥
k ()
use : C → ⊥
use record { ch = ch } = k (bad ch)
boom : ⊥
boom = use c
