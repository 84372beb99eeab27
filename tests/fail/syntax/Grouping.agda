module Grouping where

module Undefined where
  f : Set -- error: missing-definition

module Unannounced where
  g x = x -- error: missing-signature

module Unclear where
  _a_ _b_ : Set → Set → Set
  x a y b z = x -- error: ambiguous-clause

module Nested where
  mutual
    module M where -- error: not-allowed-in-mutual

module Changed where
  data D : Set
  record D where -- error: wrong-definition

module Mixed where
  postulate
    A = Set -- error: wrong-block-content

field x : Set -- error: misplaced-declaration

data T (let X = Set) : Set where -- error: bad-parameter

opaque
  inferred = Set -- error: missing-signature
