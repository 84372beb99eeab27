-- Sorts and universe levels.
{-# OPTIONS --no-import-sorts --cubical-compatible --level-universe #-}
module Agda.Primitive where

{-# BUILTIN TYPE Set #-}
{-# BUILTIN SETOMEGA Setω #-}
{-# BUILTIN PROP Prop #-}
{-# BUILTIN PROPOMEGA Propω #-}
{-# BUILTIN STRICTSET SSet #-}
{-# BUILTIN STRICTSETOMEGA SSetω #-}
{-# BUILTIN LEVELUNIV LevelUniv #-}

postulate Level : LevelUniv
{-# BUILTIN LEVEL Level #-}

postulate lzero : Level
{-# BUILTIN LEVELZERO lzero #-}

postulate lsuc : Level → Level
{-# BUILTIN LEVELSUC lsuc #-}

infixl 6 _⊔_
postulate _⊔_ : Level → Level → Level
{-# BUILTIN LEVELMAX _⊔_ #-}
