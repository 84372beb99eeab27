-- What an equation has put in the place of a waiting term is compared with that term in the end.
module StandInMustAgree where

open import Agda.Builtin.Bool
open import Agda.Builtin.Equality

data Coin (b : Bool) : Set where
  heads tails : Coin b

flip : {b : Bool} → Coin b → (Bool → Bool) → Bool → Bool
flip heads f = f
flip tails f = f

postulate
  Seen  : (Bool → Bool) → Set
  wager : {f : Bool → Bool} (c : Coin (f true)) → tails ≡ c → Seen (flip c f) → Bool

lost : (h : Bool → Bool) → Seen h → Bool
lost h seen = wager (heads {h true}) refl seen -- error: type-mismatch
