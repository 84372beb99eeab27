-- Sizes. Each pragma declares its name.
{-# OPTIONS --sized-types --cubical-compatible --level-universe --no-guardedness --no-universe-polymorphism #-}
module Agda.Builtin.Size where

{-# BUILTIN SIZEUNIV SizeUniv #-}
{-# BUILTIN SIZE Size #-}
{-# BUILTIN SIZEINF ∞ #-}
{-# BUILTIN SIZESUC ↑_ #-}
{-# BUILTIN SIZEMAX _⊔ˢ_ #-}
{-# BUILTIN SIZELT Size<_ #-}
