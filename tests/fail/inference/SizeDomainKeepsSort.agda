-- A size among the domains does not make a Π forget the sorts of the domains before it.
{-# OPTIONS --sized-types #-}
module SizeDomainKeepsSort where

open import Agda.Builtin.Size

Fits : Set₂
Fits = (A : Set₁) (i : Size) → A

TooSmall : Set₁
TooSmall = (A : Set₁) (i : Size) → A -- error: type-mismatch
