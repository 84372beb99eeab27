-- Clauses that wait for a type, which waits for a choice between instances, are given up in the end.
module ClausesWaitForChoice where
open import Agda.Builtin.List
open import Agda.Builtin.Equality

record Functor (F : Set → Set) : Set₁ where
  field fmap : {A B : Set} → (A → B) → F A → F B
open Functor ⦃ ... ⦄

postulate
  G : Set → Set
  instance
    list : Functor List
    other : Functor G

law : {A B : Set} (f : A → B) (xs : _) → fmap f xs ≡ fmap f xs
law f [] = refl -- error: wrong-constructor
law f (x ∷ xs) = refl
