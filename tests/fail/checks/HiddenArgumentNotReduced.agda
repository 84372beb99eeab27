{-# OPTIONS --auto-inline #-}
-- Arguments of a recursive call count as written, hidden ones too.
module HiddenArgumentNotReduced where

open import Agda.Builtin.Nat

same : Nat → Nat
same n = n

hidden : {n : Nat} → Nat -- error: termination
hidden {zero} = 0
hidden {suc n} = hidden {same n}

-- It uses an argument twice, so it is not inlined.
twice : (Nat → Nat → Nat) → Nat → Nat → Nat
twice f n _ = f n n

inlined : Nat → Nat -- error: termination
inlined zero = 0
inlined (suc n) = twice (λ m _ → inlined m) n 0
