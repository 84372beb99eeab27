module NamelessIrrelevant where

._ : Set₁ -- error: parse-error
_ = Set
