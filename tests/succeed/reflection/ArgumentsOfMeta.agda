-- The arguments of a meta are quoted at their types, so a λ that changes hiding stays.
module ArgumentsOfMeta where

open import Agda.Builtin.List
open import Agda.Builtin.Nat
open import Agda.Builtin.Reflection renaming (bindTC to _>>=_)
open import Agda.Builtin.Unit

postulate
  P : Nat → Set
  all : {n : Nat} → P n

macro
  hasLambda : Term → Term → TC ⊤
  hasLambda x hole = inferType x >>= λ where
    (def _ (arg _ (meta _ (arg _ (lam visible _) ∷ [])) ∷ [])) → unify hole (con (quote tt) [])
    other → typeError (termErr other ∷ [])

mutual
  first : (f : (n : Nat) → P n) → P _

  quoted : ⊤
  quoted = hasLambda (first λ n → all {n})

  first f = f 0
