{-# OPTIONS --type-in-type #-}

-- No sort is guessed, but one that a use determines is found.
postulate
  same : {X : Set} → X → X
  Holds : {X : Set} → X → Set
  always : ∀ {A B} (f : A → B) → Holds f

twice : ∀ {A} → A → A
twice = same same

data Box A : Set where
  box : A → Box A

record Pointed : Set where
  field
    Carrier : _
    point : Carrier
