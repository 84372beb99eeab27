-- Blanks for only the first parameters of a constructor's type count as the constructor's own arguments.
module BlankParameters where

open import Agda.Builtin.List
open import Agda.Builtin.Nat

all last some : List Nat
all  = [] {_} {_}
last = [] {A = _}
some = [] {_} -- error: not-a-function
