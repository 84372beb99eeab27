-- After a module is not found, the names that it might have held are not reported.
module NoFollowOn where

module Facade where
  open Missing public -- error: no-such-module

a = Facade.anything

open Facade

b = anything ⊕ more
