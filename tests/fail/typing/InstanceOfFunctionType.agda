-- Instance search does not look for a function with a visible argument.
module InstanceOfFunctionType where

open import Agda.Builtin.Nat

postulate apply : {{_ : Nat → Nat}} → Nat

use : {{_ : Nat → Nat}} → Nat
use = apply -- error: no-instance
