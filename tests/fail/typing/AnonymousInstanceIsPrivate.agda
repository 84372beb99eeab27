module AnonymousInstanceIsPrivate where

open import Agda.Builtin.Nat

found : {{Nat}} → Nat
found {{n}} = n

module Inside where
  instance
    _ : Nat
    _ = 1

  near : Nat
  near = found

open Inside

far : Nat
far = found -- error: no-instance
