{-# OPTIONS --rewriting #-}
-- The relation of rewrite rules has two sides.
module RelationOfOne where

postulate
  A : Set
  Holds : A → Set
{-# BUILTIN REWRITE Holds #-} -- error: bad-builtin
