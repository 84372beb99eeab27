-- The builtins of Cubical Agda are bound only in cubical code.
module IntervalWithoutOption where

postulate Line : Set
{-# BUILTIN PATHP Line #-} -- error: option-needed
