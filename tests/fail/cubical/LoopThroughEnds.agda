{-# OPTIONS --cubical --safe #-}
-- A path constructor calls what its ends call, applied or not.
-- flags: -i tests/succeed/cubical -i tests/fail/cubical
module LoopThroughEnds where

open import Aux.Absurd

data Applied : Set -- error: termination
one : Applied
data Applied where
  line : (I → Applied) → Applied
  turn : one ≡ one
one = line λ i → turn i

data Bare : Set -- error: termination
other : Bare
data Bare where
  holds : other ≡ other → Bare
  turn : other ≡ other
other = holds turn
