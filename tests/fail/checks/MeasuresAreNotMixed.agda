{-# OPTIONS --safe #-}
module MeasuresAreNotMixed where

open import Agda.Builtin.List
open import Agda.Builtin.Nat
open import Agda.Builtin.Sigma

-- Dropping from one list makes the pair smaller, and copying the other makes up for it.
drop copy : Σ (List Nat) (λ _ → List Nat) → Nat -- error: termination
drop ([] , _) = 0
drop (_ ∷ xs , ys) = copy (xs , ys)
copy p = drop (snd p , snd p)

-- A constructor that waits for its argument builds values of any size.
feed : List Nat → Nat -- error: termination
wrap : (List Nat → List Nat) → List Nat → Nat
feed [] = 0
feed (_ ∷ xs) = wrap (_∷_ 0) xs
wrap f xs = feed (f xs)
