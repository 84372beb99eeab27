module Quotations where

open import Aux.Kit

data Other : Set where true : Other

_ = quote true -- error: bad-quote
_ = λ (n : Nat) → quote n -- error: bad-quote
_ = quote `Nat -- error: bad-quote
_ = quote Set₁ -- error: bad-quote
_ = quoteTerm -- error: bad-quote
_ = λ {@(tactic unify unknown) n : Nat} → n -- error: misplaced-tactic
