-- A postfix projection leaves the other parameters of its module to be inferred.
module PostfixLeavesParameter where

record Bundle : Set₁ where
  field Carrier : Set

module Earlier (A : Set) (b : Bundle) = Bundle b

carrier : Bundle → Set
carrier b = b .Earlier.Carrier -- error: unsolved-meta
