-- A macro reads a string as an expression in the scope of its call.
module ReadingStrings where

open import Agda.Builtin.Equality
open import Agda.Builtin.List
open import Agda.Builtin.Nat
open import Agda.Builtin.Reflection renaming (bindTC to _>>=_)
open import Agda.Builtin.String
open import Agda.Builtin.Unit

number : String → TC Term
number text = checkFromStringTC text (def (quote Nat) [])

plain : ArgInfo
plain = arg-info visible (modality relevant quantity-ω)

macro
  read : String → Term → TC ⊤
  read text hole = number text >>= unify hole

  readOrZero : String → Term → TC ⊤
  readOrZero text hole = catchTC (number text) (number "0") >>= unify hole

  lambda : String → String → Term → TC ⊤
  lambda word text hole = do
    body ← extendContext word (arg plain (def (quote Nat) [])) (number text)
    unify hole (lam visible (abs word body))

module Hidden where
  seven : Nat
  seven = 7

local : Nat → Nat
local n = let twice = n + n in suc (read "twice * seven") where open Hidden

_ : local 2 ≡ 29
_ = refl

-- An error of syntax or of scope is one that a macro can catch.
_ : readOrZero "seven" + readOrZero "(1" + readOrZero "2" ≡ 2
_ = refl

shadowing : Nat → Nat → Nat → Nat
shadowing a b = lambda "a" "a - b"

_ : shadowing 100 2 5 ≡ 3
_ = refl

_ : read "1 + read \"let x = 2 in x\"" ≡ 3
_ = refl

declared : Nat
unquoteDef declared = number "Hidden.seven" >>= λ body → defineFun declared (clause [] [] body ∷ [])

_ : declared ≡ 7
_ = refl
