-- A meta is solved by η if its type is a singleton behind the seal that its definition sees through.
module SealedSingleton where

open import Agda.Builtin.Unit

opaque
  Trivial : Set
  Trivial = ⊤

  trivial : Trivial
  trivial = _

abstract
  Plain : Set
  Plain = ⊤

  plain : Plain
  plain = _
