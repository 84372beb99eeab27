{-# OPTIONS --rewriting -W error #-}
module SortAsRewriteRule where

open import Agda.Builtin.Equality.Rewrite

{-# REWRITE Set #-} -- error: rewrite-does-not-target-rewrite-relation
