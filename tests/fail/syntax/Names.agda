-- Each independent error is reported once.
module Names where

module A where
  postulate x : Set
  private postulate secret : Set
  module Inner where

module B where
  postulate x : Set
  module Inner where

open A
open B

a = x -- error: ambiguous-name
b = A.secret → missing -- error: not-in-scope not-in-scope

postulate b : Set -- error: clashing-definition

module A where -- error: clashing-module

module Both where
  open A public using (x)
  open B public using (x) -- error: clashing-definition

shadowed : Set → Set
shadowed x = let open A in x -- error: ambiguous-name

variable v : Set
c = v -- error: misplaced-variable

open Inner -- error: ambiguous-module
