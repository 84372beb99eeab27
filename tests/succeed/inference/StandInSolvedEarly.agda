-- A term whose type waits may be solved by another equation, and that can be what ends the wait.
module StandInSolvedEarly where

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

won : (h : Bool → Bool) → Seen h → Bool
won h = λ seen → wager (tails {h true}) refl seen
