-- An irrelevant definition does not unfold.
module IrrelevantFunctionIsStuck where

open import Agda.Builtin.Nat
open import Agda.Builtin.Equality

.secret : Nat
secret = 1

.Reveal : Set
Reveal = let proof : secret ≡ 1
             proof = refl -- error: type-mismatch
         in Nat
