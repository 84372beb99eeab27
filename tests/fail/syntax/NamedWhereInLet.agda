module NamedWhereInLet where

Sort : Set₁
Sort = let S = Set module Empty where -- error: bad-let
       in S
