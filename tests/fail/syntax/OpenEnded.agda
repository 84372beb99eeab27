module OpenEnded where

postulate apply : (Set → Set) → Set

result : Set
result with apply λ A → A -- error: parse-error
... | A = A

record Holder : Set₁ where
  field
    instance -- error: parse-error
    Carrier : Set

postulate Last : Set; -- error: parse-error
