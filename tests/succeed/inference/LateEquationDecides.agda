-- A search with two candidates is run again once a later equation, which solves no meta, rules one out.
module LateEquationDecides where

open import Agda.Builtin.List
open import Agda.Builtin.Nat
open import Agda.Builtin.Reflection
open import Agda.Builtin.Unit

record Sequence (M : Set → Set) : Set₁ where
  field _>>_ : M ⊤ → M ⊤ → M ⊤
open Sequence {{...}}

instance
  lists : Sequence List
  lists ._>>_ first _ = first

  computations : Sequence TC
  computations ._>>_ first second = bindTC first λ _ → second

twice : {M : Set → Set} {{_ : Sequence M}} → Nat → M ⊤ → M ⊤
twice _ action = action >> action

macro
  zero′ : Term → TC ⊤
  zero′ hole = bindTC solveInstanceConstraints λ _ → unify hole (lit (nat 0))

unquoteDecl = twice zero′ (returnTC tt)
