module CopiesOfFields where

open import Agda.Builtin.Bool
open import Agda.Builtin.Equality

record Lamp : Set where
  field lit : Bool → Bool

module Row (lamps : Bool → Lamp) where
  module Nth (b : Bool) = Lamp (lamps b)

module Room (lamps : Bool → Lamp) = Row lamps

-- No longer a projection, so the parameters stay visible.
_ : Room.Nth.lit (λ b → record { lit = λ _ → b }) true false ≡ true
_ = refl

record Desk : Set where
  field lamp : Lamp
  module lamp = Lamp lamp

-- Of the two names `lamp.lit`, only one takes a record.
postulate mine : Desk
open Desk mine
open Desk using (module lamp)

theirs : Desk → Bool
theirs desk = lamp.lit desk true
