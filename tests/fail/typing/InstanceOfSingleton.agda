-- A record without fields is no instance of itself.
module InstanceOfSingleton where

record Token : Set where

postulate Guarded : {{_ : Token}} → Set

Open : Set
Open = Guarded -- error: no-instance
