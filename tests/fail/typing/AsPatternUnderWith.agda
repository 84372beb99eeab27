-- An as-pattern, or a second name for a variable, keeps its type under `with`, and must still have it.
module AsPatternUnderWith where

open import Agda.Builtin.Equality
open import Agda.Builtin.List
open import Agda.Builtin.Nat

postulate P : Nat → Set

unchanged : (n : Nat) → P (n + 1) → List Nat → List Nat
unchanged n p ns@(_ ∷ _) with n + 1
... | _ = ns
unchanged n p [] = []

rewritten : (n m : Nat) → List (P (n + 1)) → n + 1 ≡ m → Nat
rewritten n m ps@(_ ∷ _) e rewrite e = 0 -- error: ill-typed-with
rewritten n m [] e = 0

twice : (n : Nat) (p q : P (n + 1)) → p ≡ q → Nat
twice n p q refl with n + 1
twice n p q refl | _ = 0 -- error: ill-typed-with
