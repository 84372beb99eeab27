-- A hole in a module's telescope stays open to the module's end, and so does a hole that it is solved with.
module TelescopeHoleOutlivesApplication where

open import Agda.Builtin.Nat

module Pointed (A : Set) (point : A) where
  base = point

module Late (x : _) where
  open Pointed _ x

  next : Nat
  next = suc base
