{-# OPTIONS --cubical #-}
-- A meta that is applied as a path can still drop an argument.
module PruningPaths where

open import Agda.Builtin.Cubical.Path
open import Agda.Primitive.Cubical

postulate
  A : Set
  a : A
  Line : (I → A) → Set
  at : (F : A → I → A) (x : A) → Line (F x) → Set

line : a ≡ a → I → A
line p i = p i

_ : (h : A → A) (p : a ≡ a) → Line (λ i → p i) → Set
_ = λ h p l → at (λ e → line _) (h a) l
