{-# OPTIONS -W error #-}
open import Agda.Builtin.Unit public -- error: useless-public
module IdleDirectives where

module M where
  postulate A B : Set
  record R : Set where

open M using (A; A) -- error: duplicate-using
open M using (A) hiding (B) -- error: useless-hiding
open M using (R) hiding (module R)
open M using () renaming (module R to infix 4 S) -- error: fixity-in-renaming-module
module N = M public -- error: useless-public

module Clash where
  open M renaming (A to B) -- error: clashes-via-renaming

module Swap where
  open M renaming (A to B; B to A)

C : Set
C = let open M public in B -- error: useless-public
