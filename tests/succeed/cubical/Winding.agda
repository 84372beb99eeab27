{-# OPTIONS --cubical --safe #-}
-- Univalence computes: loops in the circle are counted by transport in a helix.
module Winding where

open import Aux.Cubes
open import Aux.Turning

_ : coerce (ua negation) true ≡ false
_ = refl

_ : coerce (sym (ua successor)) (pos 0) ≡ negsuc 0
_ = refl

_ : coerce (ua negation ∙ ua negation ∙ ua negation) false ≡ true
_ = refl

helix : Circle → Set
helix base = Int
helix (loop i) = ua successor i

winding : base ≡ base → Int
winding p = subst helix p (pos 0)

_ : winding (loop ∙ loop ∙ loop) ≡ pos 3
_ = refl

_ : winding (sym loop ∙ (loop ∙ sym loop) ∙ sym loop) ≡ negsuc 1
_ = refl

double : Circle → Circle
double base = base
double (loop i) = (loop ∙ loop) i

_ : winding (cong double (cong double (loop ∙ loop))) ≡ pos 8
_ = refl

data Torus : Set where
  point : Torus
  across along : point ≡ point
  surface : PathP (λ i → across i ≡ across i) along along

first : Torus → Circle
first point = base
first (across i) = loop i
first (along _) = base
first (surface i _) = loop i

_ : winding (cong first (across ∙ along ∙ across ∙ sym along)) ≡ pos 2
_ = refl
