-- `{{_}}` is solved by unification, and needs no candidate.
module UnderscoreAsInstance where

postulate
  Class : Set
  Uses : Class → Set
  use : {{c : Class}} → Uses c → Set

unified : (c : Class) → Uses c → Set
unified c u = use {{_}} u

-- What a pattern synonym leaves out is still searched for.
data Holder : Set where
  hold : {{Class}} → Holder

pattern held {{c}} = hold {{c}}

searched : {{Class}} → Holder
searched = held
