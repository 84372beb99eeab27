-- A later block cannot solve a meta.
module FrozenMeta where

open import Agda.Builtin.Nat
open import Agda.Builtin.Equality

number : Nat
number = _ -- error: unsolved-meta

three : number ≡ 3
three = refl
