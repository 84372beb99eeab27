-- Categories whose arrows form setoids, with functors, natural transformations and Yoneda's lemma.
{-# OPTIONS --safe --without-K #-}
module Categories where

open import Prelude

private
  variable
    o h e o′ h′ e′ : Level

record Category o h e : Set (lsuc (o ⊔ h ⊔ e)) where
  infix  4 _≈_ _⇒_
  infixr 9 _∘_
  field
    Obj         : Set o
    _⇒_         : Obj → Obj → Set h
    _≈_         : ∀ {A B} → A ⇒ B → A ⇒ B → Set e
    id          : ∀ {A} → A ⇒ A
    _∘_         : ∀ {A B C} → B ⇒ C → A ⇒ B → A ⇒ C
    equivalence : ∀ {A B} → IsEquivalence (_≈_ {A} {B})
    ∘-cong      : ∀ {A B C} {f f′ : B ⇒ C} {g g′ : A ⇒ B} → f ≈ f′ → g ≈ g′ → f ∘ g ≈ f′ ∘ g′
    assoc       : ∀ {A B C D} {f : C ⇒ D} {g : B ⇒ C} {k : A ⇒ B} → (f ∘ g) ∘ k ≈ f ∘ g ∘ k
    id-left     : ∀ {A B} {f : A ⇒ B} → id ∘ f ≈ f
    id-right    : ∀ {A B} {f : A ⇒ B} → f ∘ id ≈ f

  module _ {A B : Obj} where
    open IsEquivalence (equivalence {A} {B}) public
    open Reasoning (equivalence {A} {B}) public

  hom : Obj → Obj → Setoid h e
  hom A B = record { Carrier = A ⇒ B ; _≈_ = _≈_ ; isEquivalence = equivalence }

  id-commutes : ∀ {A B} {f : A ⇒ B} → id ∘ f ≈ f ∘ id
  id-commutes = ≈-trans id-left (≈-sym id-right)

  paste : ∀ {A A′ B B′ C C′} {f : A ⇒ A′} {g : B ⇒ B′} {k : C ⇒ C′}
            {p : A ⇒ B} {p′ : A′ ⇒ B′} {q : B ⇒ C} {q′ : B′ ⇒ C′} →
          q′ ∘ g ≈ k ∘ q → p′ ∘ f ≈ g ∘ p → (q′ ∘ p′) ∘ f ≈ k ∘ q ∘ p
  paste {f = f} {g} {k} {p} {p′} {q} {q′} outer inner =
    (q′ ∘ p′) ∘ f  ≈⟨ assoc ⟩
    q′ ∘ p′ ∘ f    ≈⟨ ∘-cong ≈-refl inner ⟩
    q′ ∘ g ∘ p     ≈˘⟨ assoc ⟩
    (q′ ∘ g) ∘ p   ≈⟨ ∘-cong outer ≈-refl ⟩
    (k ∘ q) ∘ p    ≈⟨ assoc ⟩
    k ∘ q ∘ p      ∎

  record _≅_ (A B : Obj) : Set (h ⊔ e) where
    field
      to      : A ⇒ B
      from    : B ⇒ A
      from-to : from ∘ to ≈ id
      to-from : to ∘ from ≈ id

  record IsTerminal (T : Obj) : Set (o ⊔ h ⊔ e) where
    field
      !      : ∀ {A} → A ⇒ T
      unique : ∀ {A} (f g : A ⇒ T) → f ≈ g

  terminals-agree : ∀ {S T} → IsTerminal S → IsTerminal T → S ≅ T
  terminals-agree s t = record { to = T.! ; from = S.! ; from-to = S.unique _ _ ; to-from = T.unique _ _ }
    where
      module S = IsTerminal s
      module T = IsTerminal t

opposite : Category o h e → Category o h e
opposite C = record
  { Obj = Obj ; _⇒_ = λ A B → B ⇒ A ; _≈_ = _≈_ ; id = id ; _∘_ = λ f g → g ∘ f
  ; equivalence = equivalence ; ∘-cong = λ p q → ∘-cong q p
  ; assoc = ≈-sym assoc ; id-left = id-right ; id-right = id-left
  }
  where open Category C

record Map (S T : Setoid h e) : Set (h ⊔ e) where
  infixl 5 _$_
  field
    _$_      : Setoid.Carrier S → Setoid.Carrier T
    respects : ∀ {x y} → Setoid._≈_ S x y → Setoid._≈_ T (_$_ x) (_$_ y)
open Map public

Setoids : ∀ h e → Category (lsuc (h ⊔ e)) (h ⊔ e) (h ⊔ e)
Setoids h e = record
  { Obj = Setoid h e
  ; _⇒_ = Map
  ; _≈_ = λ {_} {T} f g → ∀ x → Setoid._≈_ T (f $ x) (g $ x)
  ; id = record { _$_ = λ x → x ; respects = λ p → p }
  ; _∘_ = λ f g → record { _$_ = λ x → f $ (g $ x) ; respects = λ p → respects f (respects g p) }
  ; equivalence = λ {_} {T} → let open Setoid T in record
    { ≈-refl = λ _ → ≈-refl ; ≈-sym = λ p x → ≈-sym (p x) ; ≈-trans = λ p q x → ≈-trans (p x) (q x) }
  ; ∘-cong = λ {_} {_} {U} {_} {f′} p q x → Setoid.≈-trans U (p _) (respects f′ (q x))
  ; assoc = λ {_} {_} {_} {U} _ → Setoid.≈-refl U
  ; id-left = λ {_} {T} _ → Setoid.≈-refl T
  ; id-right = λ {_} {T} _ → Setoid.≈-refl T
  }

record Functor (C : Category o h e) (D : Category o′ h′ e′) : Set (o ⊔ h ⊔ e ⊔ o′ ⊔ h′ ⊔ e′) where
  private
    module C = Category C
    module D = Category D
  field
    obj      : C.Obj → D.Obj
    map      : ∀ {A B} → A C.⇒ B → obj A D.⇒ obj B
    map-cong : ∀ {A B} {f g : A C.⇒ B} → f C.≈ g → map f D.≈ map g
    map-id   : ∀ {A} → map (C.id {A}) D.≈ D.id
    map-∘    : ∀ {X Y Z} {f : Y C.⇒ Z} {g : X C.⇒ Y} → map (f C.∘ g) D.≈ map f D.∘ map g

  map-≅ : ∀ {A B} → A C.≅ B → obj A D.≅ obj B
  map-≅ i = record { to = map to ; from = map from ; from-to = inverse from-to ; to-from = inverse to-from }
    where
      open C._≅_ i
      inverse : ∀ {X Y} {f : X C.⇒ Y} {g : Y C.⇒ X} → f C.∘ g C.≈ C.id → map f D.∘ map g D.≈ D.id
      inverse p = D.≈-trans (D.≈-sym map-∘) (D.≈-trans (map-cong p) map-id)

private
  variable
    C D E : Category o h e

Id : Functor C C
Id {C = C} = record { obj = λ A → A ; map = λ f → f ; map-cong = λ p → p ; map-id = ≈-refl ; map-∘ = ≈-refl }
  where open Category C

infixr 9 _○_
_○_ : Functor D E → Functor C D → Functor C E
_○_ {E = E} F G = record
  { obj      = λ A → F.obj (G.obj A)
  ; map      = λ f → F.map (G.map f)
  ; map-cong = λ p → F.map-cong (G.map-cong p)
  ; map-id   = ≈-trans (F.map-cong G.map-id) F.map-id
  ; map-∘    = ≈-trans (F.map-cong G.map-∘) F.map-∘
  }
  where
    open Category E
    module F = Functor F
    module G = Functor G

record Natural {C : Category o h e} {D : Category o′ h′ e′} (F G : Functor C D) : Set (o ⊔ h ⊔ h′ ⊔ e′) where
  open Category D
  open Functor
  field
    at      : ∀ A → obj F A ⇒ obj G A
    natural : ∀ {A B} (f : Category._⇒_ C A B) → at B ∘ map F f ≈ map G f ∘ at A
open Natural public

Functors : Category o h e → Category o′ h′ e′ → Category _ _ _
Functors C D = record
  { Obj = Functor C D
  ; _⇒_ = Natural
  ; _≈_ = λ α β → ∀ A → at α A ≈ at β A
  ; id = record { at = λ _ → id ; natural = λ _ → id-commutes }
  ; _∘_ = λ α β → record { at = λ A → at α A ∘ at β A ; natural = λ f → paste (natural α f) (natural β f) }
  ; equivalence = record
    { ≈-refl = λ _ → ≈-refl ; ≈-sym = λ p A → ≈-sym (p A) ; ≈-trans = λ p q A → ≈-trans (p A) (q A) }
  ; ∘-cong = λ p q A → ∘-cong (p A) (q A)
  ; assoc = λ _ → assoc
  ; id-left = λ _ → id-left
  ; id-right = λ _ → id-right
  }
  where open Category D

module Yoneda (C : Category o h e) where
  open Category C

  Hom : Obj → Functor C (Setoids h e)
  Hom A = record
    { obj      = hom A
    ; map      = λ f → record { _$_ = f ∘_ ; respects = ∘-cong ≈-refl }
    ; map-cong = λ p _ → ∘-cong p ≈-refl
    ; map-id   = λ _ → id-left
    ; map-∘    = λ _ → assoc
    }

  module _ (F : Functor C (Setoids h e)) (A : Obj) where
    open Functor F
    private module At X = Setoid (obj X)

    element : Natural (Hom A) F → At.Carrier A
    element α = at α A $ id

    transformation : At.Carrier A → Natural (Hom A) F
    transformation x = record
      { at      = λ _ → record { _$_ = λ f → map f $ x ; respects = λ p → map-cong p x }
      ; natural = λ _ _ → map-∘ x
      }

    element-returns : ∀ x → At._≈_ A (element (transformation x)) x
    element-returns = map-id

    transformation-returns : ∀ α B f → At._≈_ B (at (transformation (element α)) B $ f) (at α B $ f)
    transformation-returns α B f = At.≈-trans B (At.≈-sym B (natural α f id)) (respects (at α B) id-right)
