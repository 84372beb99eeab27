module OldTerminationPragma where

{-# NO_TERMINATION_CHECK #-}
Loop : Set
Loop = Loop
