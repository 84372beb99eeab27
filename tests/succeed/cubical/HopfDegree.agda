{-# OPTIONS --cubical --safe #-}
-- The degree of a map of the 2-sphere, computed by transport in the Hopf family and then in a helix.
module HopfDegree where

open import Aux.Cubes
open import Aux.Turning

data Sphere : Set where
  pole : Sphere
  skin : PathP (λ _ → pole ≡ pole) refl refl

turn : (x : Circle) → x ≡ x
turn base = loop
turn (loop i) j = hcomp (λ { k (i = i0) → loop (j ∨ ~ k) ; k (i = i1) → loop (j ∧ k)
                           ; k (j = i0) → loop (i ∨ ~ k) ; k (j = i1) → loop (i ∧ k) }) base

isIdentity : isEquiv λ (x : Circle) → x
isIdentity = identity Circle .snd

-- A turn is an equivalence all the way, and being one is a proposition, so the loop closes.
closing : PathP (λ i → isEquiv λ x → turn x i) isIdentity isIdentity
closing i = hcomp (λ { j (i = i0) → isIdentity ; j (i = i1) → unique (along i1) isIdentity j }) (along i)
  where
  along : (i : I) → isEquiv λ x → turn x i
  along i = transp (λ j → isEquiv λ x → turn x (i ∧ j)) (~ i) isIdentity
  unique : (p q : isEquiv λ (x : Circle) → x) → p ≡ q
  unique p q j .equiv-proof y =
    let (c , h) = p .equiv-proof y ; (d , k) = q .equiv-proof y in
    h d j , λ z m → hcomp (λ { n (m = i0) → h d (j ∧ n) ; n (m = i1) → h z n
                             ; n (j = i0) → h z (m ∧ n) ; n (j = i1) → h (k z m) n }) c

hopf : Sphere → Set
hopf pole = Circle
hopf (skin i j) = primGlue Circle {φ = ~ i ∨ i ∨ ~ j ∨ j} (λ _ → Circle) λ
  { (i = i0) → identity Circle ; (i = i1) → identity Circle
  ; (j = i0) → identity Circle ; (j = i1) → (λ x → turn x i) , closing i }

helix : Circle → Set
helix base = Int
helix (loop i) = ua successor i

Surface : Set
Surface = PathP (λ _ → pole ≡ pole) refl refl

degree : Surface → Int
degree s = subst helix (λ i → subst hopf (s i) base) (pos 0)

_ : degree refl ≡ pos 0
_ = refl

_ : degree skin ≡ negsuc 0
_ = refl

_ : degree (λ i j → skin j i) ≡ pos 1
_ = refl

double : Sphere → Sphere
double pole = pole
double (skin i j) = (skin ∙ skin) i j

_ : degree (λ i j → double (skin i (~ j))) ≡ pos 2
_ = refl

_ : degree (λ i j → double (double (skin i j))) ≡ negsuc 3
_ = refl
