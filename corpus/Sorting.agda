-- Insertion sort and merge sort, each proved to give an ordered permutation of its input.
{-# OPTIONS --safe --without-K #-}
module Sorting where

open import Prelude

module Permutation {A : Set} where
  infix 4 _∼_
  data _∼_ : List A → List A → Set where
    same : ∀ {xs} → xs ∼ xs
    keep : ∀ {x xs ys} → xs ∼ ys → x ∷ xs ∼ x ∷ ys
    swap : ∀ {x y xs} → x ∷ y ∷ xs ∼ y ∷ x ∷ xs
    _⨾_  : ∀ {xs ys zs} → xs ∼ ys → ys ∼ zs → xs ∼ zs
  infixr 3 _⨾_

  ∼-length : ∀ {xs ys} → xs ∼ ys → length xs ≡ length ys
  ∼-length same     = refl
  ∼-length (keep p) = cong suc (∼-length p)
  ∼-length swap     = refl
  ∼-length (p ⨾ q)  = trans (∼-length p) (∼-length q)

  to-front : ∀ xs {y ys} → xs ++ y ∷ ys ∼ y ∷ xs ++ ys
  to-front []       = same
  to-front (x ∷ xs) = keep (to-front xs) ⨾ swap

  ++-[] : ∀ xs → xs ++ [] ∼ xs
  ++-[] []       = same
  ++-[] (x ∷ xs) = keep (++-[] xs)

  ++-comm : ∀ xs ys → xs ++ ys ∼ ys ++ xs
  ++-comm xs []       = ++-[] xs
  ++-comm xs (y ∷ ys) = to-front xs ⨾ keep (++-comm xs ys)

  behind : ∀ xs {ys zs} → ys ∼ zs → xs ++ ys ∼ xs ++ zs
  behind []       p = p
  behind (x ∷ xs) p = keep (behind xs p)

  ++-cong : ∀ {ws xs ys zs} → ws ∼ xs → ys ∼ zs → ws ++ ys ∼ xs ++ zs
  ++-cong {ws} {xs} {_} {zs} p q = behind ws q ⨾ ++-comm ws zs ⨾ behind zs p ⨾ ++-comm zs xs

record TotalOrder (A : Set) : Set₁ where
  infix 4 _≤_
  field
    _≤_     : A → A → Set
    compare : ∀ x y → x ≤ y ⊎ y ≤ x

module Sort {A : Set} {{order : TotalOrder A}} where
  open TotalOrder order
  open Permutation {A}

  data Bound : Set where
    none : Bound
    from : A → Bound

  _≤ᵇ_ : Bound → A → Set
  none   ≤ᵇ y = ⊤
  from x ≤ᵇ y = x ≤ y

  data Ordered (b : Bound) : List A → Set where
    []  : Ordered b []
    _∷_ : ∀ {x xs} → b ≤ᵇ x → Ordered (from x) xs → Ordered b (x ∷ xs)

  record Sorted (b : Bound) (input : List A) : Set where
    constructor sorted
    field
      {output} : List A
      ordered  : Ordered b output
      permutes : input ∼ output
  open Sorted public

  cons : ∀ {b x xs} → b ≤ᵇ x → Sorted (from x) xs → Sorted b (x ∷ xs)
  cons low (sorted o p) = sorted (low ∷ o) (keep p)

  via : ∀ {b xs ys} → xs ∼ ys → Sorted b ys → Sorted b xs
  via p (sorted o q) = sorted o (p ⨾ q)

  insert : ∀ {b ys} x → b ≤ᵇ x → Ordered b ys → Sorted b (x ∷ ys)
  insert x low [] = sorted (low ∷ []) same
  insert {ys = y ∷ _} x low (low′ ∷ o) with compare x y
  ... | left  x≤y = sorted (low ∷ x≤y ∷ o) same
  ... | right y≤x = via swap (cons low′ (insert x y≤x o))

  insertion-sort : ∀ xs → Sorted none xs
  insertion-sort []       = sorted [] same
  insertion-sort (x ∷ xs) = let sorted o p = insertion-sort xs in via (keep p) (insert x _ o)

  merge : ∀ {b} xs ys → Ordered b xs → Ordered b ys → Sorted b (xs ++ ys)
  merge []       ys _ o = sorted o same
  merge (x ∷ xs) ys (low ∷ o) = against ys low
    where
      against : ∀ {b} zs → b ≤ᵇ x → Ordered b zs → Sorted b (x ∷ xs ++ zs)
      against []       l _ = sorted (l ∷ o) (++-[] (x ∷ xs))
      against (z ∷ zs) l (l′ ∷ o′) with compare x z
      ... | left  x≤z = cons l (merge xs (z ∷ zs) o (x≤z ∷ o′))
      ... | right z≤x = via (to-front (x ∷ xs)) (cons l′ (against zs z≤x o′))

  -- Dealing the input into a balanced tree makes the recursion structural.
  data Tree : Set where
    empty : Tree
    leaf  : A → Tree
    node  : Tree → Tree → Tree

  leaves : Tree → List A
  leaves empty      = []
  leaves (leaf x)   = x ∷ []
  leaves (node l r) = leaves l ++ leaves r

  add : ∀ x t → Σ Tree λ t′ → x ∷ leaves t ∼ leaves t′
  add x empty      = leaf x , same
  add x (leaf y)   = node (leaf x) (leaf y) , same
  add x (node l r) with r′ , p ← add x r = node r′ l , (keep (++-comm (leaves l) (leaves r)) ⨾ ++-cong p same)

  deal : ∀ xs → Σ Tree λ t → xs ∼ leaves t
  deal []       = empty , same
  deal (x ∷ xs) = let t , p = deal xs ; t′ , q = add x t in t′ , (keep p ⨾ q)

  sort-tree : ∀ t → Sorted none (leaves t)
  sort-tree empty      = sorted [] same
  sort-tree (leaf x)   = sorted (_ ∷ []) same
  sort-tree (node l r) with sort-tree l | sort-tree r
  ... | sorted o p | sorted o′ q = via (++-cong p q) (merge _ _ o o′)

  merge-sort : ∀ xs → Sorted none xs
  merge-sort xs = via (snd (deal xs)) (sort-tree (fst (deal xs)))

  merge-sort-length : ∀ xs → length xs ≡ length (output (merge-sort xs))
  merge-sort-length xs = ∼-length (permutes (merge-sort xs))

infix 4 _≤_
data _≤_ : Nat → Nat → Set where
  zero : ∀ {n} → zero ≤ n
  suc  : ∀ {m n} → m ≤ n → suc m ≤ suc n

compare : ∀ m n → m ≤ n ⊎ n ≤ m
compare zero    n       = left zero
compare (suc m) zero    = right zero
compare (suc m) (suc n) with compare m n
... | left  p = left (suc p)
... | right p = right (suc p)

instance
  naturals : TotalOrder Nat
  naturals = record { _≤_ = _≤_ ; compare = compare }

open Sort

digits : List Nat
digits = 3 ∷ 1 ∷ 4 ∷ 1 ∷ 5 ∷ 9 ∷ 2 ∷ 6 ∷ 5 ∷ 3 ∷ []

merge-sorts-digits : output (merge-sort digits) ≡ 1 ∷ 1 ∷ 2 ∷ 3 ∷ 3 ∷ 4 ∷ 5 ∷ 5 ∷ 6 ∷ 9 ∷ []
merge-sorts-digits = refl

sorts-agree : output (insertion-sort digits) ≡ output (merge-sort digits)
sorts-agree = refl
