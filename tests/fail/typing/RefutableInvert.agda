-- `with p ← e` must cover every case.
module RefutableInvert where

open import Agda.Builtin.Nat

pred : Nat → Nat
pred n with suc m ← n = m -- error: missing-cases
