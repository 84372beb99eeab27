{-# OPTIONS --safe --without-K #-}
-- Erasing an equation gives K.
module ErasedEqualityWithoutK where

open import Agda.Builtin.Equality

primitive primEraseEquality : ∀ {a} {A : Set a} {x y : A} → x ≡ y → x ≡ y -- error: bad-builtin
