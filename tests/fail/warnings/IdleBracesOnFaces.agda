{-# OPTIONS -W error --cubical #-}
module IdleBracesOnFaces where

open import Agda.Primitive.Cubical

hidden : ∀ i → Partial i Set₁
hidden i {(i = i1)} = Set -- error: face-constraint-cannot-be-hidden

named : ∀ i → Partial i Set₁
named i {o = (i = i1)} = Set -- error: face-constraint-cannot-be-hidden face-constraint-cannot-be-named
