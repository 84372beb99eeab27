-- An instance argument that unification determines must still be an instance.
module InstanceIsNotUnified where

open import Agda.Builtin.Nat

postulate
  Key : Set
  key : Key
  Door : Key → Set
  door : {{k : Key}} → Door k

front : Door key
front = door -- error: no-instance
