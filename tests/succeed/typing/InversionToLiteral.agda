-- Inversion can choose a clause that matches a literal, and looks through an alias.
module InversionToLiteral where

open import Agda.Builtin.Bool
open import Agda.Builtin.Nat
open import Agda.Builtin.String

Number = Nat

Setting : String → Set
Setting "width" = Number
Setting _ = Bool

postulate set : {key : String} → Setting key → Nat

width : Nat
width = set 80
