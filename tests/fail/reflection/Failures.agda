module Failures where

open import Aux.Kit

postulate stuck : TC ⊤

macro
  wrong : Term → Nat
  wrong _ = 0 -- error: bad-macro

raised : Nat
raised = unquote λ _ → typeError (strErr "no" ∷ []) -- error: macro-error

mistyped : Nat
mistyped = unquote (unify (con (quote true) [])) -- error: type-mismatch

outside : Nat → Nat
outside n = unquote (unify (# 1)) -- error: bad-reflection

-- `catchTC` catches errors of typing only.
uncaught : Nat
uncaught = unquote λ hole → catchTC stuck (unify hole (lit (nat 0))) -- error: bad-reflection

escaped : Nat
escaped = run (extendContext "n" (seen `Nat) (unquoteTC {A = Nat} (# 0))) -- error: bad-reflection

irrelevantly : .Nat → Nat
irrelevantly n = unquote (unify (# 0)) -- error: irrelevant-use

idle : Nat
idle = unquote λ _ → returnTC tt -- error: unsolved-meta

unquoteDecl forgotten = declareDef (seen forgotten) `Nat -- error: missing-definition

unquoteDecl undeclared = returnTC tt -- error: missing-definition
