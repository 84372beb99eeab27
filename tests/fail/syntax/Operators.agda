module Operators where

postulate
  A : Set
  a : A
  _+_ _<_ if_then_ : A → A → A
  if_then_else_ : A → A → A → A
  -_ : A → A

infixl 6 _+_
infix 4 _<_
infix 2 -_

chain = a < a < a -- error: no-parse
loose = a + - a -- error: no-parse
dangling = if a then if a then a else a -- error: ambiguous-parse

infix 1 _*_ -- error: repeated-declaration
infix 2 _*_
