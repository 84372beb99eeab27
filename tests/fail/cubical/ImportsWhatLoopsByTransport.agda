-- The import is accepted on its own, but here a transport could run the type of `pick`, which calls `point`. -- error: termination
{-# OPTIONS --safe --cubical #-}
module ImportsWhatLoopsByTransport where

open import Agda.Primitive.Cubical
open import Aux.Transporting
