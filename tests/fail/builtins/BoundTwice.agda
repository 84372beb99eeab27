module BoundTwice where

import Agda.Builtin.Char

postulate Letter : Set
{-# BUILTIN CHAR Letter #-} -- error: duplicate-builtin
