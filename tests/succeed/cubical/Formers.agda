{-# OPTIONS --cubical --safe --guardedness #-}
-- Transport and composition at each type former.
module Formers where

open import Aux.Cubes
open import Aux.Turning
open import Agda.Builtin.List

flip = ua negation

_ : transp (λ i → flip i → Bool) i0 (λ b → b) true ≡ false
_ = refl

_ : transp (λ i → Σ (flip i) λ _ → List (flip i)) i0 (true , false ∷ []) ≡ (false , true ∷ [])
_ = refl

record Stream (A : Set) : Set where
  coinductive
  field
    head : A
    tail : Stream A
open Stream

trues : Stream Bool
trues .head = true
trues .tail = trues

_ : transp (λ i → Stream (flip i)) i0 trues .tail .tail .head ≡ false
_ = refl

-- Paths between streams are built by copatterns.
same : (s t : Stream Bool) → s ≡ t → s ≡ t
same s t p i .head = p i .head
same s t p i .tail = same (s .tail) (t .tail) (cong tail p) i

_ : (refl ∙ refl {x = 3}) ≡ refl
_ = refl

_ : (A : Set) (a : A) → transp (λ _ → A) i1 a ≡ a
_ = λ _ _ → refl

data Suspension (A : Set) : Set where
  north south : Suspension A
  meridian : A → north ≡ south

cover : Suspension Bool → Set
cover north = Bool
cover south = Bool
cover (meridian true _) = Bool
cover (meridian false i) = flip i

_ : subst cover (cong (coerce (cong Suspension flip)) (meridian true)) true ≡ false
_ = refl
