module PatternsWithoutOneMeaning where

module Sides where
  data Side : Set where left right : Side

open Sides using (Side) renaming (left to side)
open Sides using () renaming (right to side)

flip : Side → Side
flip side = Sides.left -- error: ambiguous-name
flip _ = Sides.right

record Cell : Set where field content : Side
postulate given : Cell
open Cell given

other : Cell
content other = Sides.left -- error: not-a-record

again : Cell
Cell.content again with given
content again | _ = Sides.left -- error: with-mismatch
