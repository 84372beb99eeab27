{-# OPTIONS --cubical --safe #-}
-- A definition may glue at its own level parameters, and each use must give them in order.
-- flags: -i tests/succeed/cubical -i tests/fail/cubical
module GlueAtLevelParameters where

open import Aux.Cubes

Copy : ∀ {a} b → Set a → Set b
Copy b A = primGlue A {φ = i0} isOneEmpty isOneEmpty

copy : ∀ {a} b {A : Set a} → A → Copy b A
copy b x = prim^glue {φ = i0} {T = isOneEmpty} {e = isOneEmpty} isOneEmpty x

again : ∀ {a} b {A : Set a} → A → Copy b A
again b x = copy b x

up : Copy (lsuc lzero) Nat
up = again _ 0

down : Copy lzero Set -- error: recheck
down = again _ Nat
