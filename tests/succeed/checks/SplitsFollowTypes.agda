{-# OPTIONS --safe #-}
module SplitsFollowTypes where

open import Agda.Builtin.Bool
open import Agda.Builtin.Equality
open import Agda.Builtin.List
open import Agda.Builtin.Nat

data Code : Set → Set₁ where
  nat : Code Nat
  list : Code (List Bool)

-- Both types have a second constructor, and the code that tells them apart comes last.
weigh : {A : Set} → A → Code A → Nat
weigh (suc n) nat = n
weigh (true ∷ _) list = 7
weigh _ _ = 1

_ : weigh (true ∷ []) list ≡ 7
_ = refl

_ : weigh (false ∷ []) list ≡ 1
_ = refl

_ : weigh 5 nat ≡ 4
_ = refl

data Image (f : Nat → Nat) : Nat → Set where
  at : (k : Nat) → Image f (f k)

-- The second clause looks at an argument that the first split has made a computed value.
first : (f : Nat → Nat) (n : Nat) → Image f n → Bool → Nat
first f _ (at k) true = 1
first f zero _ _ = 2
first f _ _ _ = 3

_ : first (λ _ → 0) 0 (at 9) false ≡ 2
_ = refl

_ : first suc 1 (at 0) false ≡ 3
_ = refl

-- A clause with fewer patterns takes the other arguments in its body.
short : Bool → Nat → Nat
short _ zero = 9
short _ = suc

_ : short true 1 ≡ 2
_ = refl
