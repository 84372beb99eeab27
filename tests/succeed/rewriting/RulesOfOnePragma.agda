{-# OPTIONS --rewriting #-}
-- flags: -Werror
module RulesOfOnePragma where

open import Agda.Builtin.Bool
open import Agda.Builtin.Equality
open import Agda.Builtin.Equality.Rewrite
open import Agda.Builtin.Nat
open import Agda.Builtin.Unit

postulate
  f g : Nat → Nat
  general : ∀ n → f n ≡ g n
  special : f 0 ≡ g 0

-- The second left side is stuck before the pragma.
{-# REWRITE general special #-}

Arrow : Bool → Set
Arrow false = Bool
Arrow true = ⊤

record Map : Set where
  field
    at : ∀ b → Arrow b → Nat
    law : at true tt ≡ 2

-- The first clause is passed over, though its second pattern meets a constructor of another type.
map : Map
map .Map.at false false = 0
map .Map.at false true = 1
map .Map.at true _ = 2
map .Map.law = refl
