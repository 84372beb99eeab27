-- A level cannot be used until its builtins are bound.
{-# OPTIONS --no-load-primitives #-}
module LevelWithoutZero where

{-# BUILTIN TYPE Universe #-}
{-# BUILTIN PROP Proposition #-}
{-# BUILTIN STRICTSET Strict #-}
{-# BUILTIN SETOMEGA Large #-}
{-# BUILTIN PROPOMEGA LargeProposition #-}
{-# BUILTIN STRICTSETOMEGA LargeStrict #-}

postulate Height : Universe
{-# BUILTIN LEVEL Height #-}

postulate Any : (h : Height) → Universe h -- error: missing-builtin
