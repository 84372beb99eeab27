{-# OPTIONS --safe --cubical-compatible #-}
module Aux.Transporting where

data Is {S : Set} (a : S) : S → Set where is : Is a a

module _ {S : Set} (Q : S → S → Set) {a b : S} (joined : Is a b) where
  point : S
  pick : (x : S) → Is a x → (Q point x → S) → S
  pick _ is _ = a
  point = pick b joined λ _ → b
