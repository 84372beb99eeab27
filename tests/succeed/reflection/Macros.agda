module Macros where

open import Aux.Kit

macro
  twice : Term → Term → TC ⊤
  twice t hole = unify hole (def (quote _+_) (seen t ∷ seen t ∷ []))

  named : Name → Term → TC ⊤
  named f hole = unify hole (def f [])

  -- It waits until its type is known.
  origin : Term → TC ⊤
  origin hole = inferType hole >>= reduce >>= λ where
    `Nat → unify hole (lit (nat 0))
    (meta m _) → blockOnMeta m
    _ → unify hole (con (quote false) [])

_ : ∀ n → twice (n * n) ≡ n * n + n * n
_ = λ _ → refl

_ : named _*_ 2 3 ≡ 6
_ = refl

first : {A : Set} → A → A → A
first x _ = x

_ : first origin true ≡ false
_ = refl

_ : first origin 1 ≡ 0
_ = refl

-- A failed branch leaves no solution behind, nor a definition.
backtracked : Nat
backtracked = unquote λ hole → freshName "helper" >>= λ helper →
  let define n = declareDef (seen helper) `Nat >> defineFun helper (clause [] [] (lit (nat n)) ∷ [])
      use = unify hole (def helper [])
  in catchTC (define 1 >> use >> normalise hole >> typeError []) (define 2 >> use)

_ : backtracked ≡ 2
_ = refl

guessed : Nat
guessed = unquote λ hole → do
  seen-inside ← runSpeculative (unify hole (lit (nat 5)) >> normalise hole >>= λ t → returnTC (t , false))
  unify hole (con (quote suc) (seen seen-inside ∷ []))

_ : guessed ≡ 6
_ = refl

-- A constraint from outside wakes inside a branch, fails it, and is put back to sleep. Agda wakes it only later.
postulate Holds : Nat → Set

woken : Σ Nat λ n → Holds (n * 2) → Holds 4
woken = let n = _ in n , first {Holds (n * 2) → Holds 4} (λ h → h) (unquote λ hole → do
  t ← quoteTC n
  catchTC (unify t (lit (nat 1))) (unify t (lit (nat 2)))
  unify hole (lam visible (abs "h" (# 0))))

_ : fst woken ≡ 2
_ = refl

_ : run (succeeds (noConstraints (unify (def (quote _*_) (seen unknown ∷ seen (lit (nat 2)) ∷ [])) (lit (nat 4))))) ≡ false
_ = refl

_ : run (succeeds (checkType (lit (nat 1)) (quoteTerm Bool))) ≡ false
_ = refl

_ : (b : Bool) →
  _≡_ {A = Telescope} (run (extendContext "n" (seen `Nat) getContext)) (("n" , seen `Nat) ∷ ("b" , seen (quoteTerm Bool)) ∷ [])
_ = λ b → refl

-- A helper sees the variables around the macro.
around : Nat → Nat
around n = unquote λ hole → do
  helper ← freshName "helper"
  declareDef (seen helper) `Nat
  defineFun helper (clause [] [] (con (quote suc) (seen (# 0) ∷ [])) ∷ [])
  unify hole (def helper [])

_ : around 4 ≡ 5
_ = refl

instance
  seven : Nat
  seven = 7

_ : run (checkType unknown `Nat >>= λ where
      hole@(meta m _) → getInstances m >>= λ found → unify hole (lit (nat 0)) >> returnTC found
      _ → typeError [])
  ≡ def (quote seven) [] ∷ []
_ = refl

next : Nat → Term → TC ⊤
next n hole = quoteTC (suc n) >>= unify hole

scale : (n : Nat) {@(tactic next n) m : Nat} → Nat
scale n {m} = n * m

_ : scale 3 + scale 3 {1} ≡ 15
_ = refl

record Range : Set where
  field
    low : Nat
    @(tactic next low) {high} : Nat

_ : Range.high (record { low = 8 }) ≡ 9
_ = refl

byCopatterns : Range
byCopatterns .Range.low = 2

_ : Range.high byCopatterns ≡ 3
_ = refl
