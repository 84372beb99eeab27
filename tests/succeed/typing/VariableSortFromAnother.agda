variable
  A : Set
  x : _

postulate
  Row : Set → Set
  In : A → Row A → Set

variable row : Row A

postulate member : In x row
