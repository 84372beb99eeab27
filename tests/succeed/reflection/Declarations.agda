module Declarations where

open import Aux.Kit

alternating : Name → Bool → Name → TC ⊤
alternating f base other = quoteTC base >>= λ base → defineFun f
  ( clause [] (seen (con (quote zero) []) ∷ []) base
  ∷ clause (("n" , seen unknown) ∷ []) (seen (con (quote suc) (seen (var 0) ∷ [])) ∷ []) (def other (seen (# 0) ∷ []))
  ∷ [])

unquoteDecl even odd = do
  declareDef (seen even) (quoteTerm (Nat → Bool))
  declareDef (seen odd) (quoteTerm (Nat → Bool))
  alternating even true odd
  alternating odd false even

_ : even 7 ≡ false
_ = refl

-- Only what is declared as an instance is one.
unquoteDecl chosen other = do
  declareDef (found chosen) `Nat
  declareDef (seen other) `Nat
  defineFun chosen (clause [] [] (lit (nat 1)) ∷ [])
  defineFun other (clause [] [] (lit (nat 2)) ∷ [])

it : {{Nat}} → Nat
it {{n}} = n

_ : it ≡ 1
_ = refl

module Trees (A : Set) where
  unquoteDecl data Tree constructor leaf fork = do
    declareData Tree 1 (quoteTerm (Set → Set))
    let at = λ i → def Tree (seen (# i) ∷ [])
    defineData Tree
      ( (leaf , quantity-ω , pi (seen (# 1)) (abs "a" (at 1)))
      ∷ (fork , quantity-ω , pi (seen (at 0)) (abs "l" (pi (seen (at 1)) (abs "r" (at 2)))))
      ∷ [])

  size : Tree Nat → Nat
  size (leaf _) = 1
  size (Tree.fork l r) = size l + size r

_ : Trees.size Bool (Trees.fork (Trees.leaf true) (Trees.leaf false)) ≡ 2
_ = refl
