-- What the other programs share: logic, equality, setoids and a little arithmetic.
{-# OPTIONS --safe --without-K #-}
module Prelude where

open import Agda.Primitive public using (Level; lzero; lsuc; _⊔_)
open import Agda.Builtin.Bool public
open import Agda.Builtin.Equality public
open import Agda.Builtin.List public
open import Agda.Builtin.Nat public using (Nat; zero; suc; _+_; _*_)
open import Agda.Builtin.Sigma public
open import Agda.Builtin.Unit public

private
  variable
    a b c : Level
    A : Set a
    B : Set b
    C : Set c

data ⊥ : Set where

absurd : ⊥ → A
absurd ()

infix 3 ¬_
¬_ : Set a → Set a
¬ A = A → ⊥

infixr 2 _×_
_×_ : Set a → Set b → Set (a ⊔ b)
A × B = Σ A λ _ → B

infixr 1 _⊎_
data _⊎_ (A : Set a) (B : Set b) : Set (a ⊔ b) where
  left  : A → A ⊎ B
  right : B → A ⊎ B

data Dec (A : Set a) : Set a where
  yes : A → Dec A
  no  : ¬ A → Dec A

if_then_else_ : Bool → A → A → A
if true  then x else _ = x
if false then _ else y = y

sym : {x y : A} → x ≡ y → y ≡ x
sym refl = refl

trans : {x y z : A} → x ≡ y → y ≡ z → x ≡ z
trans refl q = q

cong : (f : A → B) {x y : A} → x ≡ y → f x ≡ f y
cong f refl = refl

cong₂ : (f : A → B → C) {x y : A} {u v : B} → x ≡ y → u ≡ v → f x u ≡ f y v
cong₂ f refl refl = refl

subst : (P : A → Set b) {x y : A} → x ≡ y → P x → P y
subst P refl p = p

record IsEquivalence {A : Set a} (_≈_ : A → A → Set b) : Set (a ⊔ b) where
  field
    ≈-refl  : ∀ {x} → x ≈ x
    ≈-sym   : ∀ {x y} → x ≈ y → y ≈ x
    ≈-trans : ∀ {x y z} → x ≈ y → y ≈ z → x ≈ z

≡-isEquivalence : IsEquivalence (_≡_ {A = A})
≡-isEquivalence = record { ≈-refl = refl ; ≈-sym = sym ; ≈-trans = trans }

record Setoid a b : Set (lsuc (a ⊔ b)) where
  infix 4 _≈_
  field
    Carrier       : Set a
    _≈_           : Carrier → Carrier → Set b
    isEquivalence : IsEquivalence _≈_
  open IsEquivalence isEquivalence public

discrete : Set a → Setoid a a
discrete A = record { Carrier = A ; _≈_ = _≡_ ; isEquivalence = ≡-isEquivalence }

module Reasoning {A : Set a} {_≈_ : A → A → Set b} (equivalence : IsEquivalence _≈_) where
  open IsEquivalence equivalence

  infixr 2 _≈⟨_⟩_ _≈˘⟨_⟩_
  infix  3 _∎

  _≈⟨_⟩_ : ∀ x {y z} → x ≈ y → y ≈ z → x ≈ z
  _ ≈⟨ p ⟩ q = ≈-trans p q

  _≈˘⟨_⟩_ : ∀ x {y z} → y ≈ x → y ≈ z → x ≈ z
  _ ≈˘⟨ p ⟩ q = ≈-trans (≈-sym p) q

  _∎ : ∀ x → x ≈ x
  _ ∎ = ≈-refl

infixr 5 _++_
_++_ : List A → List A → List A
[]       ++ ys = ys
(x ∷ xs) ++ ys = x ∷ xs ++ ys

length : List A → Nat
length []       = 0
length (_ ∷ xs) = suc (length xs)

+-zero : ∀ n → n + 0 ≡ n
+-zero zero    = refl
+-zero (suc n) = cong suc (+-zero n)

+-suc : ∀ m n → m + suc n ≡ suc (m + n)
+-suc zero    n = refl
+-suc (suc m) n = cong suc (+-suc m n)

+-assoc : ∀ l m n → l + m + n ≡ l + (m + n)
+-assoc zero    m n = refl
+-assoc (suc l) m n = cong suc (+-assoc l m n)

+-comm : ∀ m n → m + n ≡ n + m
+-comm zero    n = sym (+-zero n)
+-comm (suc m) n rewrite +-suc n m = cong suc (+-comm m n)
