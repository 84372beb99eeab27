module OverloadOutOfScope where

data A : Set where one : A
data B : Set where one : B

module Hidden where
  data C : Set where one : C

inside : Hidden.C
inside = one where open Hidden

outside : Hidden.C
outside = one -- error: wrong-constructor
