module Pruning where

open import Agda.Builtin.Bool
open import Agda.Builtin.List
open import Agda.Builtin.Nat
open import Agda.Builtin.Equality

postulate
  seal  : List Bool → Bool
  agree : (k : Bool → Bool) (x y : Bool) → k x ≡ y → Bool

-- The forbidden variable is under a postulate, a constructor and another variable.
deep : (g : Bool → Bool) (secret known : Bool) → Bool
deep g secret known = agree (λ _ → _) (seal (g secret ∷ [])) (g known) refl

count : Nat → Bool
count zero    = true
count (suc n) = count n

always : Bool → Bool
always _ = true

postulate
  Pair  : Bool → Bool → Set
  pair  : Pair true (count 100000000000)
  match : (k : (b : Bool) → Pair (always b) (count 100000000000)) (b : Bool) → k b ≡ pair → Bool

-- The type loses the variable by one unfolding, and the rest of it is not computed.
lazy : Bool → Bool
lazy b = match (λ _ → _) (seal (b ∷ [])) refl

record Config : Set where
  field width : Nat

module Sized {{_ : Config}} where
  data Shade : Set where
    dark light : Shade
  postulate Painted : Shade → Set

-- The instance argument of `Shade` is made where `s` is in scope, and is pruned to stand in the type of `s`.
module _ {{_ : Config}} where
  open Sized
  isDark : ∀ {s} → Painted s → Bool
  isDark {dark}  _ = true
  isDark {light} _ = false
