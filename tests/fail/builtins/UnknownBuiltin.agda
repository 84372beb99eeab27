module UnknownBuiltin where

postulate Colour : Set
{-# BUILTIN COLOUR Colour #-} -- error: unknown-builtin
