{-# OPTIONS --safe #-}
module ImportedLargeIndex where

open import Aux.LargeIndex

data Void : Set where

unfold : ∀ {f} → Names f → Void -- error: termination
unfold n@(name choose) = unfold (choose _ n n)
