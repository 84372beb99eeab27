{-# OPTIONS --safe #-}
-- With K a family may be indexed by the interval, so it has no transport.
module TransportWithK where

open import Agda.Primitive.Cubical

data ⊥ : Set where

data Start : I → Set where
  start : Start i0

ends : (i : I) → Start i → Partial (primINeg i) ⊥ → ⊥
ends _ start u = u itIsOne

boom : ⊥
boom = ends i1 (primTransp (λ i → Start i) i0 start) λ () -- error: option-needed
