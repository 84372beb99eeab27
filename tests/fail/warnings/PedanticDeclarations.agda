{-# OPTIONS -W error -W all --sized-types #-}
module PedanticDeclarations where

{-# BUILTIN SIZEUNIV SizeUniv #-}
{-# BUILTIN SIZE Size #-}
{-# BUILTIN SIZESUC next_ #-} -- error: unknown-fixity-in-mixfix-decl

data Twice (A A : Set) : Set where -- error: shadowing-in-telescope

record Again (A : Set) {A : Set} : Set where -- error: shadowing-in-telescope

{-# NO_TERMINATION_CHECK #-} -- error: pragma-no-termination-check
Loop : Set
Loop = Loop
