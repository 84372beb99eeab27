-- A name that is not in scope spoils its own block, and the blocks around it are still typed.
module FaultCostsOneBlock where

data Bit : Set where
  off on : Bit

before : Bit
before = Bit -- error: type-mismatch

module Inner (b : Bit) where
  spoilt : Bit
  spoilt = of -- error: not-in-scope

user : Bit
user = Inner.spoilt on

after : Bit → Bit
after off = on -- error: missing-cases

-- What this would have brought into scope may be the cause of any later error.
open Missing -- error: no-such-module

later : Bit
later = Bit
