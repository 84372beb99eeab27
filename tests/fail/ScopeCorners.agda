module ScopeCorners where

postulate f : {Set} → Set

a = f {_ = Set} -- error: parse-error

data D .(A : Set) : Set
data D .A where -- error: bad-parameter

b = D.constructor -- error: not-in-scope

abstract
  data Secret : Set where secret : Secret
  c = Secret.secret -- error: not-in-scope

{-# DISPLAY f (x y) = x #-} -- error: bad-pattern
