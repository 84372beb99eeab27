-- A value that unification finds does not choose between two instances.
module InstanceIsNotChosenByValue where

postulate
  Key : Set
  instance brass iron : Key
  Door : Key → Set
  door : {{k : Key}} → Door k

front : Door brass
front = door -- error: unsolved-constraint
