module Tab where

A :	Set₁ -- error: tab
A = Set
