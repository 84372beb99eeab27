-- Names, literals and comments that are easy to misread.
module Lexical where

open import Agda.Builtin.Char
open import Agda.Builtin.Equality
open import Agda.Builtin.Float
open import Agda.Builtin.Nat
open import Agda.Builtin.String

{- A comment {- inside -} a comment. -}
a--b 1st x' λx \+ : Nat
a--b = 1 --a comment
1st = 0x1F
x' = 0b101
λx = 1_000
\+ = (\n -> n) 2

_ : a--b + 1st + x' + λx + \+ ≡ 1039
_ = refl

_ : '\x41' ≡ 'A'
_ = refl

_ : "\SOH\49\&2\n\
    \end" ≡ "\1\&12\10end"
_ = refl

_ : -2.5e1 ≡ -25.0
_ = refl

_ : Set₁₀
_ = Set9
