-- A local instance whose type ends in one of its own variables is no candidate.
module InstanceOfEveryType where

postulate
  Key : Set
  find : {{Key}} → Key

found : {{_ : {A : Set} → A}} → Key
found = find -- error: no-instance
