-- An algebraic hierarchy from semigroups to rings, each level re-exporting the ones below by module application.
{-# OPTIONS --safe --without-K #-}
module Algebra where

open import Prelude

module Structures {a b} (S : Setoid a b) where
  open Setoid S
  open Reasoning isEquivalence

  Binary : Set a
  Binary = Carrier → Carrier → Carrier

  record IsSemigroup (_∙_ : Binary) : Set (a ⊔ b) where
    field
      ∙-cong : ∀ {x y u v} → x ≈ y → u ≈ v → (x ∙ u) ≈ (y ∙ v)
      assoc  : ∀ x y z → ((x ∙ y) ∙ z) ≈ (x ∙ (y ∙ z))

    on-left : ∀ {x y u} → x ≈ y → (x ∙ u) ≈ (y ∙ u)
    on-left p = ∙-cong p ≈-refl

    on-right : ∀ {x u v} → u ≈ v → (x ∙ u) ≈ (x ∙ v)
    on-right = ∙-cong ≈-refl

  record IsMonoid (_∙_ : Binary) (ε : Carrier) : Set (a ⊔ b) where
    field
      isSemigroup : IsSemigroup _∙_
      unit-left   : ∀ x → (ε ∙ x) ≈ x
      unit-right  : ∀ x → (x ∙ ε) ≈ x
    open IsSemigroup isSemigroup public

    power : Nat → Carrier → Carrier
    power zero    x = ε
    power (suc n) x = x ∙ power n x

    power-+ : ∀ m n x → power (m + n) x ≈ (power m x ∙ power n x)
    power-+ zero    n x = ≈-sym (unit-left _)
    power-+ (suc m) n x = ≈-trans (on-right (power-+ m n x)) (≈-sym (assoc _ _ _))

  record IsCommutativeMonoid (_∙_ : Binary) (ε : Carrier) : Set (a ⊔ b) where
    field
      isMonoid : IsMonoid _∙_ ε
      comm     : ∀ x y → (x ∙ y) ≈ (y ∙ x)
    open IsMonoid isMonoid public

    interchange : ∀ w x y z → ((w ∙ x) ∙ (y ∙ z)) ≈ ((w ∙ y) ∙ (x ∙ z))
    interchange w x y z =
      (w ∙ x) ∙ (y ∙ z)  ≈⟨ assoc _ _ _ ⟩
      w ∙ (x ∙ (y ∙ z))  ≈˘⟨ on-right (assoc _ _ _) ⟩
      w ∙ ((x ∙ y) ∙ z)  ≈⟨ on-right (on-left (comm x y)) ⟩
      w ∙ ((y ∙ x) ∙ z)  ≈⟨ on-right (assoc _ _ _) ⟩
      w ∙ (y ∙ (x ∙ z))  ≈˘⟨ assoc _ _ _ ⟩
      (w ∙ y) ∙ (x ∙ z)  ∎

    power-∙ : ∀ n x y → power n (x ∙ y) ≈ (power n x ∙ power n y)
    power-∙ zero    x y = ≈-sym (unit-left ε)
    power-∙ (suc n) x y = ≈-trans (on-right (power-∙ n x y)) (interchange _ _ _ _)

  record IsAbelianGroup (_∙_ : Binary) (ε : Carrier) (inv : Carrier → Carrier) : Set (a ⊔ b) where
    field
      isCommutativeMonoid : IsCommutativeMonoid _∙_ ε
      inverse             : ∀ x → (inv x ∙ x) ≈ ε
    open IsCommutativeMonoid isCommutativeMonoid public

    undo : ∀ x y → (inv x ∙ (x ∙ y)) ≈ y
    undo x y = ≈-trans (≈-sym (assoc _ _ _)) (≈-trans (on-left (inverse x)) (unit-left y))

    cancel : ∀ x {y z} → (x ∙ y) ≈ (x ∙ z) → y ≈ z
    cancel x p = ≈-trans (≈-sym (undo x _)) (≈-trans (on-right p) (undo x _))

    inverse-unique : ∀ {x y} → (y ∙ x) ≈ ε → y ≈ inv x
    inverse-unique {x} {y} p = cancel x (
      x ∙ y      ≈⟨ comm _ _ ⟩
      y ∙ x      ≈⟨ p ⟩
      ε          ≈˘⟨ inverse x ⟩
      inv x ∙ x  ≈⟨ comm _ _ ⟩
      x ∙ inv x  ∎)

  record IsRing (_⊕_ _⊗_ : Binary) (0# 1# : Carrier) (neg : Carrier → Carrier) : Set (a ⊔ b) where
    field
      additive       : IsAbelianGroup _⊕_ 0# neg
      multiplicative : IsMonoid _⊗_ 1#
      distrib-left   : ∀ x y z → (x ⊗ (y ⊕ z)) ≈ ((x ⊗ y) ⊕ (x ⊗ z))
      distrib-right  : ∀ x y z → ((y ⊕ z) ⊗ x) ≈ ((y ⊗ x) ⊕ (z ⊗ x))
    module Sum = IsAbelianGroup additive
    module Product = IsMonoid multiplicative

    zero-absorbs : ∀ x → (0# ⊗ x) ≈ 0#
    zero-absorbs x = Sum.cancel (0# ⊗ x) (
      (0# ⊗ x) ⊕ (0# ⊗ x)  ≈˘⟨ distrib-right x 0# 0# ⟩
      (0# ⊕ 0#) ⊗ x        ≈⟨ Product.on-left (Sum.unit-left 0#) ⟩
      0# ⊗ x               ≈˘⟨ Sum.unit-right _ ⟩
      (0# ⊗ x) ⊕ 0#        ∎)

    neg-⊗ : ∀ x y → (neg x ⊗ y) ≈ neg (x ⊗ y)
    neg-⊗ x y = Sum.inverse-unique (
      (neg x ⊗ y) ⊕ (x ⊗ y)  ≈˘⟨ distrib-right _ _ _ ⟩
      (neg x ⊕ x) ⊗ y        ≈⟨ Product.on-left (Sum.inverse x) ⟩
      0# ⊗ y                 ≈⟨ zero-absorbs y ⟩
      0#                     ∎)

record Monoid a b : Set (lsuc (a ⊔ b)) where
  infixl 7 _∙_
  field setoid : Setoid a b
  open Setoid setoid public
  open Structures setoid
  field
    _∙_      : Binary
    ε        : Carrier
    isMonoid : IsMonoid _∙_ ε
  open IsMonoid isMonoid public

record Ring a b : Set (lsuc (a ⊔ b)) where
  infixl 6 _⊕_
  infixl 7 _⊗_
  field setoid : Setoid a b
  open Setoid setoid public
  open Structures setoid
  field
    _⊕_ _⊗_ : Binary
    0# 1#   : Carrier
    neg     : Carrier → Carrier
    isRing  : IsRing _⊕_ _⊗_ 0# 1# neg
  open IsRing isRing public

  ⊕-monoid ⊗-monoid : Monoid a b
  ⊕-monoid = record { setoid = setoid ; isMonoid = Sum.isMonoid }
  ⊗-monoid = record { setoid = setoid ; isMonoid = multiplicative }

-- Equations between monoid expressions, proved by flattening both sides.
module Solver {a b} (M : Monoid a b) where
  open Monoid M

  infixl 7 _⊙_
  infix  8 ‵_
  data Expression : Set a where
    ‵_   : Carrier → Expression
    unit : Expression
    _⊙_  : Expression → Expression → Expression

  value : Expression → Carrier
  value (‵ x)   = x
  value unit    = ε
  value (e ⊙ f) = value e ∙ value f

  flatten : Expression → Carrier → Carrier
  flatten (‵ x)   rest = x ∙ rest
  flatten unit    rest = rest
  flatten (e ⊙ f) rest = flatten e (flatten f rest)

  flatten-sound : ∀ e rest → flatten e rest ≈ value e ∙ rest
  flatten-sound (‵ x)   rest = ≈-refl
  flatten-sound unit    rest = ≈-sym (unit-left rest)
  flatten-sound (e ⊙ f) rest =
    ≈-trans (flatten-sound e _) (≈-trans (on-right (flatten-sound f rest)) (≈-sym (assoc _ _ _)))

  solve : ∀ e f → flatten e ε ≡ flatten f ε → value e ≈ value f
  solve e f same = ≈-trans (≈-sym (whole e)) (subst (_≈ value f) (sym same) (whole f))
    where
      whole : ∀ g → flatten g ε ≈ value g
      whole g = ≈-trans (flatten-sound g ε) (unit-right _)

module _ {a b} (R : Ring a b) where
  open Ring R
  open Solver ⊗-monoid

  rebracket : ∀ x y z → (x ⊗ 1#) ⊗ (y ⊗ (z ⊗ x)) ≈ x ⊗ y ⊗ z ⊗ x
  rebracket x y z = solve ((‵ x ⊙ unit) ⊙ (‵ y ⊙ (‵ z ⊙ ‵ x))) (‵ x ⊙ ‵ y ⊙ ‵ z ⊙ ‵ x) refl

instance
  naturals : Monoid lzero lzero
  naturals = record
    { setoid = discrete Nat ; _∙_ = _+_ ; ε = 0
    ; isMonoid = record
      { isSemigroup = record { ∙-cong = cong₂ _+_ ; assoc = +-assoc }
      ; unit-left = λ _ → refl ; unit-right = +-zero
      }
    }

total : ∀ {a b} {{M : Monoid a b}} → List (Monoid.Carrier M) → Monoid.Carrier M
total {{M}} []       = Monoid.ε M
total {{M}} (x ∷ xs) = Monoid._∙_ M x (total xs)

six : total (1 ∷ 2 ∷ 3 ∷ []) ≡ Monoid.power naturals 3 2
six = refl
