{-# OPTIONS --cubical #-}
module FaceWithHole where

open import Agda.Primitive.Cubical

right : ∀ i → Partial i Set₁
right i (i = _) = Set -- error: bad-face

left : ∀ i → Partial i Set₁
left i (_ = i1) = Set -- error: bad-face
