{-# OPTIONS --cubical --safe #-}
-- On an empty face, `glue` would put `Set` into `Set`.
-- flags: -i tests/succeed/cubical -i tests/fail/cubical
module GlueOntoLargerType where

open import Aux.Absurd
Small : Set₁ → Set
Small A = primGlue A {φ = i0} isOneEmpty isOneEmpty
U : Set
U = Small Set
up : Set → U -- error: recheck
up A = prim^glue {φ = i0} {T = isOneEmpty} {e = isOneEmpty} isOneEmpty A
El : U → Set
El = prim^unglue {φ = i0} {T = isOneEmpty} {e = isOneEmpty}
data V : Set where sup : (A : U) → (El A → V) → V
_∈_ : V → V → Set
x ∈ sup A f = Σ (El A) λ a → Eq (f a) x
R : V
R = sup (up (Σ V λ x → x ∈ x → ⊥)) fst
no : ∀ x → x ∈ R → x ∈ x → ⊥
no _ ((x , n) , rfl) = n
nr : R ∈ R → ⊥
nr h = no R h h
boom : ⊥
boom = nr ((R , nr) , rfl)
