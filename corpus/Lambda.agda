-- The simply typed λ-calculus with booleans and pairs: well-typed terms do not get stuck.
{-# OPTIONS --safe #-}
module Lambda where

open import Prelude

infixr 7 _⇒_
infixr 8 _⊗_
data Type : Set where
  bool    : Type
  _⇒_ _⊗_ : Type → Type → Type

infixl 7 _·_
data Term : Set where
  var       : Nat → Term
  lam       : Type → Term → Term
  _·_ pair  : Term → Term → Term
  one two   : Term → Term
  bit       : Bool → Term
  cond      : Term → Term → Term → Term

Context : Set
Context = List Type

private
  variable
    Γ Δ : Context
    S T U : Type
    n : Nat
    b : Bool
    s s′ t t′ u : Term

-- Typing

infix 4 _∋_∶_ _⊢_∶_
data _∋_∶_ : Context → Nat → Type → Set where
  here  : T ∷ Γ ∋ 0 ∶ T
  there : Γ ∋ n ∶ T → S ∷ Γ ∋ suc n ∶ T

data _⊢_∶_ : Context → Term → Type → Set where
  var  : Γ ∋ n ∶ T → Γ ⊢ var n ∶ T
  lam  : S ∷ Γ ⊢ t ∶ T → Γ ⊢ lam S t ∶ S ⇒ T
  _·_  : Γ ⊢ t ∶ S ⇒ T → Γ ⊢ s ∶ S → Γ ⊢ t · s ∶ T
  pair : Γ ⊢ s ∶ S → Γ ⊢ t ∶ T → Γ ⊢ pair s t ∶ S ⊗ T
  one  : Γ ⊢ t ∶ S ⊗ T → Γ ⊢ one t ∶ S
  two  : Γ ⊢ t ∶ S ⊗ T → Γ ⊢ two t ∶ T
  bit  : Γ ⊢ bit b ∶ bool
  cond : Γ ⊢ s ∶ bool → Γ ⊢ t ∶ T → Γ ⊢ u ∶ T → Γ ⊢ cond s t u ∶ T

lookup-unique : Γ ∋ n ∶ S → Γ ∋ n ∶ T → S ≡ T
lookup-unique here      here      = refl
lookup-unique (there x) (there y) = lookup-unique x y

type-unique : Γ ⊢ t ∶ S → Γ ⊢ t ∶ T → S ≡ T
type-unique (var x)      (var y)      = lookup-unique x y
type-unique (lam d)      (lam e)      = cong (_ ⇒_) (type-unique d e)
type-unique (d · _)      (e · _)      with type-unique d e
... | refl = refl
type-unique (pair d d′)  (pair e e′)  = cong₂ _⊗_ (type-unique d e) (type-unique d′ e′)
type-unique (one d)      (one e)      with refl ← type-unique d e = refl
type-unique (two d)      (two e)      with refl ← type-unique d e = refl
type-unique bit          bit          = refl
type-unique (cond _ d _) (cond _ e _) = type-unique d e

-- Renaming and substitution are one traversal, over a kit that says what variables become.

record Kit (V : Set) : Set₁ where
  field
    Typed    : Context → V → Type → Set
    term     : V → Term
    newest   : V
    weaken   : V → V
    term-⊢   : ∀ {v} → Typed Γ v T → Γ ⊢ term v ∶ T
    newest-⊢ : Typed (T ∷ Γ) newest T
    weaken-⊢ : ∀ {v} → Typed Γ v T → Typed (S ∷ Γ) (weaken v) T

  under : (Nat → V) → Nat → V
  under σ zero    = newest
  under σ (suc n) = weaken (σ n)

  apply : (Nat → V) → Term → Term
  apply σ (var n)      = term (σ n)
  apply σ (lam S t)    = lam S (apply (under σ) t)
  apply σ (t · s)      = apply σ t · apply σ s
  apply σ (pair s t)   = pair (apply σ s) (apply σ t)
  apply σ (one t)      = one (apply σ t)
  apply σ (two t)      = two (apply σ t)
  apply σ (bit b)      = bit b
  apply σ (cond s t u) = cond (apply σ s) (apply σ t) (apply σ u)

  Maps : (Nat → V) → Context → Context → Set
  Maps σ Γ Δ = ∀ {n T} → Γ ∋ n ∶ T → Typed Δ (σ n) T

  under-⊢ : ∀ {σ} → Maps σ Γ Δ → Maps (under σ) (S ∷ Γ) (S ∷ Δ)
  under-⊢ m here      = newest-⊢
  under-⊢ m (there x) = weaken-⊢ (m x)

  apply-⊢ : ∀ σ → Maps σ Γ Δ → Γ ⊢ t ∶ T → Δ ⊢ apply σ t ∶ T
  apply-⊢ σ m (var x)      = term-⊢ (m x)
  apply-⊢ σ m (lam d)      = lam (apply-⊢ (under σ) (under-⊢ m) d)
  apply-⊢ σ m (d · e)      = apply-⊢ σ m d · apply-⊢ σ m e
  apply-⊢ σ m (pair d e)   = pair (apply-⊢ σ m d) (apply-⊢ σ m e)
  apply-⊢ σ m (one d)      = one (apply-⊢ σ m d)
  apply-⊢ σ m (two d)      = two (apply-⊢ σ m d)
  apply-⊢ σ m bit          = bit
  apply-⊢ σ m (cond c d e) = cond (apply-⊢ σ m c) (apply-⊢ σ m d) (apply-⊢ σ m e)

variables : Kit Nat
variables = record
  { Typed = _∋_∶_ ; term = var ; newest = 0 ; weaken = suc
  ; term-⊢ = var ; newest-⊢ = here ; weaken-⊢ = there
  }

module Rename = Kit variables

terms : Kit Term
terms = record
  { Typed = _⊢_∶_ ; term = λ t → t ; newest = var 0 ; weaken = Rename.apply suc
  ; term-⊢ = λ d → d ; newest-⊢ = var here ; weaken-⊢ = Rename.apply-⊢ suc there
  }

module Substitute = Kit terms

only : Term → Nat → Term
only s zero    = s
only s (suc n) = var n

_[_] : Term → Term → Term
t [ s ] = Substitute.apply (only s) t

substitution : S ∷ Γ ⊢ t ∶ T → Γ ⊢ s ∶ S → Γ ⊢ t [ s ] ∶ T
substitution {s = s} d e = Substitute.apply-⊢ (only s) (λ { here → e ; (there x) → var x }) d

-- Call-by-value reduction

data Value : Term → Set where
  lam  : Value (lam S t)
  bit  : Value (bit b)
  pair : Value s → Value t → Value (pair s t)

infix 4 _⟶_ _⟶*_
data _⟶_ : Term → Term → Set where
  β-lam    : Value s → lam S t · s ⟶ t [ s ]
  β-one    : Value (pair s t) → one (pair s t) ⟶ s
  β-two    : Value (pair s t) → two (pair s t) ⟶ t
  β-true   : cond (bit true) t u ⟶ t
  β-false  : cond (bit false) t u ⟶ u
  in-head  : t ⟶ t′ → t · s ⟶ t′ · s
  in-arg   : Value t → s ⟶ s′ → t · s ⟶ t · s′
  in-left  : s ⟶ s′ → pair s t ⟶ pair s′ t
  in-right : Value s → t ⟶ t′ → pair s t ⟶ pair s t′
  in-one   : t ⟶ t′ → one t ⟶ one t′
  in-two   : t ⟶ t′ → two t ⟶ two t′
  in-cond  : s ⟶ s′ → cond s t u ⟶ cond s′ t u

data _⟶*_ : Term → Term → Set where
  []  : t ⟶* t
  _∷_ : s ⟶ t → t ⟶* u → s ⟶* u

value-is-final : Value t → ¬ t ⟶ t′
value-is-final (pair v _) (in-left r)    = value-is-final v r
value-is-final (pair _ v) (in-right _ r) = value-is-final v r

preservation : Γ ⊢ t ∶ T → t ⟶ t′ → Γ ⊢ t′ ∶ T
preservation (lam d · e)      (β-lam _)      = substitution d e
preservation (one (pair d _)) (β-one _)      = d
preservation (two (pair _ e)) (β-two _)      = e
preservation (cond _ d _)     β-true         = d
preservation (cond _ _ e)     β-false        = e
preservation (d · e)          (in-head r)    = preservation d r · e
preservation (d · e)          (in-arg _ r)   = d · preservation e r
preservation (pair d e)       (in-left r)    = pair (preservation d r) e
preservation (pair d e)       (in-right _ r) = pair d (preservation e r)
preservation (one d)          (in-one r)     = one (preservation d r)
preservation (two d)          (in-two r)     = two (preservation d r)
preservation (cond c d e)     (in-cond r)    = cond (preservation c r) d e

data Progress (t : Term) : Set where
  done : Value t → Progress t
  step : t ⟶ t′ → Progress t

progress : [] ⊢ t ∶ T → Progress t
progress (var ())
progress (lam _) = done lam
progress bit     = done bit
progress (d · e) with progress d | progress e
... | step r | _      = step (in-head r)
... | done v | step r = step (in-arg v r)
progress (lam _ · _) | done lam | done w = step (β-lam w)
progress (pair d e) with progress d | progress e
... | step r | _      = step (in-left r)
... | done v | step r = step (in-right v r)
... | done v | done w = done (pair v w)
progress (one d) with progress d
... | step r = step (in-one r)
progress (one (pair _ _)) | done v = step (β-one v)
progress (two d) with progress d
... | step r = step (in-two r)
progress (two (pair _ _)) | done v = step (β-two v)
progress (cond c _ _) with progress c
... | step r = step (in-cond r)
progress (cond (bit {b = true}) _ _)  | done _ = step β-true
progress (cond (bit {b = false}) _ _) | done _ = step β-false

soundness : [] ⊢ t ∶ T → t ⟶* t′ → Progress t′
soundness d []       = progress d
soundness d (r ∷ rs) = soundness (preservation d r) rs

-- The proof is an interpreter.

run : Nat → [] ⊢ t ∶ T → Term
run {t} zero       d = t
run {t} (suc fuel) d with progress d
... | done _ = t
... | step r = run fuel (preservation d r)

negate twice : Term
negate = lam bool (cond (var 0) (bit false) (bit true))
twice  = lam (bool ⇒ bool) (lam bool (var 1 · (var 1 · var 0)))

negate-⊢ : Γ ⊢ negate ∶ bool ⇒ bool
negate-⊢ = lam (cond (var here) bit bit)

twice-⊢ : Γ ⊢ twice ∶ (bool ⇒ bool) ⇒ bool ⇒ bool
twice-⊢ = lam (lam (var (there here) · (var (there here) · var here)))

four-negations : run 30 (twice-⊢ · (twice-⊢ · negate-⊢) · bit {b = true}) ≡ bit true
four-negations = refl
