module SwappedArgumentsLoop where

open import Agda.Builtin.Nat

loop : Nat → Nat → Nat -- error: termination
loop (suc m) n = loop m (suc n)
loop m (suc n) = loop (suc m) n
loop _ _ = 0
