{-# OPTIONS --guardedness #-}
-- The three builtins become one record, so they are declared in one file.
module BoundApart where

open import Aux.Later

{-# BUILTIN FLAT theirs #-} -- error: bad-builtin

postulate ours : ∀ {a} {A : Set a} → Later A → A
{-# BUILTIN FLAT ours #-} -- error: bad-builtin
