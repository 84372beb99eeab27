-- A declaration that does not parse does not hide the next error.
module SeveralParseErrors where

a = (Set → ) -- error: parse-error

b : Set₁
b = Set

{-# INLINE b {- no comment -} #-} -- error: parse-error

module M where
  c__d : Set -- error: invalid-name
  _→_ : Set -- error: invalid-name

open M hiding (x; x) -- error: repeated-import

syntax b x y = x y ! -- error: bad-syntax-declaration

e = '\q' -- error: lexical-error

f = '\xD800' -- error: lexical-error

g = let in Set -- error: parse-error
