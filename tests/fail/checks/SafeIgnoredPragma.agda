-- `--safe` forbids a termination pragma even where it has no effect.
{-# OPTIONS --safe #-}
module SafeIgnoredPragma where

Outer : Set₁
Outer = Inner where
  {-# TERMINATING #-} -- error: unsafe
  Inner : Set₁
  Inner = Set
