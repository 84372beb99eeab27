{-# OPTIONS --safe --cubical-compatible #-}
-- Without K, an irrelevant field may use an irrelevant argument that comes before it, and what that holds.
module IrrelevantJoin where

record Hidden (A : Set) : Set where
  constructor hide
  field .secret : A

join : {A : Set} → .(Hidden A) → Hidden A
Hidden.secret (join (hide a)) = a
