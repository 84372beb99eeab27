-- A search that goes too deep while its goal has a meta is tried again once that is solved.
{-# OPTIONS --backtracking-instance-search --instance-search-depth=4 #-}
module DeepSearchWaits where
open import Agda.Builtin.List
open import Agda.Builtin.Nat

postulate
  Size : Set → Set
  Of : Set → Set
  size : {A : Set} ⦃ _ : Size A ⦄ → Of A → Nat
  any : {A : Set} → Of A
  instance
    nat : Size Nat
    list : {A : Set} ⦃ _ : Size A ⦄ → Size (List A)

mutual
  value : Of _
  value = any

  _ : Nat
  _ = size value

  _ : Of Nat
  _ = value
