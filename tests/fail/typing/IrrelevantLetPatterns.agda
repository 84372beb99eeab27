-- What a record pattern binds for an irrelevant field stays irrelevant, as an instance and inside an irrelevant term.
module IrrelevantLetPatterns where

open import Agda.Builtin.Nat

found : {{Nat}} → Nat
found {{n}} = n

record Evidence : Set where
  field .{{secret}} : Nat

leak : Evidence → Nat
leak evidence = let record {} = evidence in found -- error: no-instance

record Squash : Set where
  constructor squash
  field .content : Nat

outside : Squash → Squash
outside box = let squash n = box in squash n

inside : Squash → Squash
inside box = squash (let squash n = box in n) -- error: irrelevant-use

local : Squash → Nat
local box using squash n ← box = 0 where
  .copy : Nat
  copy = n -- error: irrelevant-use

record Shape : Set where
  field ..size : Nat

ignore : ..Nat → Nat
ignore _ = 0

project : Shape → Nat
project shape = ignore (Shape.size shape) -- error: option-needed
