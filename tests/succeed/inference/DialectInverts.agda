-- flags: --tog
module DialectInverts where

data Side : Set
data Side where
  left  : Side
  right : Side

other : Side -> Side
other left  = right
other right = left

hidden : Side
hidden = _

found : other hidden == left
found = refl
