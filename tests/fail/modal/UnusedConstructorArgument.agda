-- An argument that a constructor promises not to use is not forced by an index.
{-# OPTIONS --safe --polarity --large-indices --no-forced-argument-recursion #-}
module UnusedConstructorArgument where
data ⊥ : Set where
data ⊤ : Set where tt : ⊤
data R : Set₁ where mk : @unused Set → R
data N : R → Set where not : {X : Set} → (X → ⊥) → N (mk X) -- error: sort-too-large
Not : @++ Set → Set
Not X = N (mk X)
data D (F : @++ Set → Set) : Set where d : F (D F) → D F
no : D Not → ⊥
no (d (not f)) = f (d (not f))
boom : ⊥
boom = no (d (not no))
