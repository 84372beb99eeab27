-- Two different instances fit.
module InstanceIsAmbiguous where

open import Agda.Builtin.Nat

postulate
  Key : Set
  instance left right : Key
  turn : {{_ : Key}} → Nat

result : Nat
result = turn -- error: unsolved-meta
