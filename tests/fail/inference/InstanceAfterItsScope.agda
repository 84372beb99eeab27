module InstanceAfterItsScope where

it : {A : Set} {{_ : A}} → A
it {{x}} = x

data A : Set where a : A
data B : Set where b : B

first : A
first = it where instance _ = a

second : B
second = it where instance _ = b

third : A
third = it where instance _ = b -- error: no-instance
