-- Products of categories, and their laws. Nearly every line leans on η: objects, arrows and proofs are nested
-- pairs that are inferred from their projections, and the unit category's are singletons.
{-# OPTIONS --safe --without-K #-}
module Products where

open import Prelude
open import Categories

Small : Set₁
Small = Category lzero lzero lzero

𝟙 : Small
𝟙 = record { Obj = ⊤ ; _⇒_ = λ _ _ → ⊤ ; _≈_ = λ _ _ → ⊤ }

infixr 6 _⊠_
_⊠_ : Small → Small → Small
C ⊠ D = record
  { Obj = C.Obj × D.Obj
  ; _⇒_ = λ A B → (fst A C.⇒ fst B) × (snd A D.⇒ snd B)
  ; _≈_ = λ f g → (fst f C.≈ fst g) × (snd f D.≈ snd g)
  ; id = C.id , D.id
  ; _∘_ = λ f g → fst f C.∘ fst g , snd f D.∘ snd g
  ; equivalence = record
    { ≈-refl  = C.≈-refl , D.≈-refl
    ; ≈-sym   = λ (p , q) → C.≈-sym p , D.≈-sym q
    ; ≈-trans = λ (p , q) (p′ , q′) → C.≈-trans p p′ , D.≈-trans q q′
    }
  ; ∘-cong = λ (p , q) (p′ , q′) → C.∘-cong p p′ , D.∘-cong q q′
  ; assoc = C.assoc , D.assoc
  ; id-left = C.id-left , D.id-left
  ; id-right = C.id-right , D.id-right
  }
  where
    module C = Category C
    module D = Category D

open Functor

discard : (C : Small) → Functor C 𝟙
discard C = _

module _ (C D : Small) where
  first : Functor (C ⊠ D) C
  first = record { obj = fst ; map = fst ; map-cong = fst ; map-id = ≈-refl ; map-∘ = ≈-refl }
    where open Category C

  second : Functor (C ⊠ D) D
  second = record { obj = snd ; map = snd ; map-cong = snd ; map-id = ≈-refl ; map-∘ = ≈-refl }
    where open Category D

⟨_,_⟩ : {B C D : Small} → Functor B C → Functor B D → Functor B (C ⊠ D)
⟨ F , G ⟩ = record
  { obj      = λ A → obj F A , obj G A
  ; map      = λ f → map F f , map G f
  ; map-cong = λ p → map-cong F p , map-cong G p
  ; map-id   = map-id F , map-id G
  ; map-∘    = map-∘ F , map-∘ G
  }

_⊗_ : {A B C D : Small} → Functor A C → Functor B D → Functor (A ⊠ B) (C ⊠ D)
_⊗_ {A} {B} F G = ⟨ F ○ first A B , G ○ second A B ⟩

same : (C : Small) → Functor C C
same C = Id

swap : (C D : Small) → Functor (C ⊠ D) (D ⊠ C)
swap C D = ⟨ second C D , first C D ⟩

pad : (C : Small) → Functor C (𝟙 ⊠ C)
pad C = ⟨ discard C , same C ⟩

module _ (B C D : Small) where
  rightwards : Functor ((B ⊠ C) ⊠ D) (B ⊠ C ⊠ D)
  rightwards = ⟨ first B C ○ first (B ⊠ C) D , second B C ⊗ same D ⟩

  leftwards : Functor (B ⊠ C ⊠ D) ((B ⊠ C) ⊠ D)
  leftwards = ⟨ same B ⊗ first C D , second C D ○ second B (C ⊠ D) ⟩

-- Two functors that do the very same to objects and to arrows.
Action : Small → Small → Set
Action C D = Σ (C.Obj → D.Obj) λ F → ∀ {A B} → A C.⇒ B → F A D.⇒ F B
  where
    module C = Category C
    module D = Category D

infix 4 _≐_
_≐_ : {C D : Small} → Functor C D → Functor C D → Set
_≐_ {C} {D} F G = _≡_ {A = Action C D} (obj F , map F) (obj G , map G)

discard-unique : (C : Small) (F : Functor C 𝟙) → F ≡ discard C
discard-unique C F = refl

pairing-unique : (B C D : Small) (F : Functor B (C ⊠ D)) → ⟨ first C D ○ F , second C D ○ F ⟩ ≐ F
pairing-unique B C D F = refl

pad-inverse : (C : Small) → pad C ○ second 𝟙 C ≐ same (𝟙 ⊠ C)
pad-inverse C = refl

swap-involutive : (C D : Small) → swap D C ○ swap C D ≐ same (C ⊠ D)
swap-involutive C D = refl

opposite-distributes : (C D : Small) → Category._⇒_ (opposite (C ⊠ D)) ≡ Category._⇒_ (opposite C ⊠ opposite D)
opposite-distributes C D = refl

module _ (A B C : Small) where
  there-and-back : leftwards A B C ○ rightwards A B C ≐ same ((A ⊠ B) ⊠ C)
  there-and-back = refl

  back-and-there : rightwards A B C ○ leftwards A B C ≐ same (A ⊠ B ⊠ C)
  back-and-there = refl

  hexagon : rightwards B C A ○ swap A (B ⊠ C) ○ rightwards A B C
          ≐ (same B ⊗ swap A C) ○ rightwards B A C ○ (swap A B ⊗ same C)
  hexagon = refl

triangle : (A B : Small) → (same A ⊗ second 𝟙 B) ○ rightwards A 𝟙 B ≐ first A 𝟙 ⊗ same B
triangle A B = refl

pentagon : (A B C D : Small) →
           rightwards A B (C ⊠ D) ○ rightwards (A ⊠ B) C D
         ≐ (same A ⊗ rightwards B C D) ○ rightwards A (B ⊠ C) D ○ (rightwards A B C ⊗ same D)
pentagon A B C D = refl

-- Each hidden object and arrow here is a pair of pairs, found one projection at a time.
module Fourfold (A B C D : Small) where
  open Category ((A ⊠ B) ⊠ (C ⊠ D))

  regroup : ∀ {V W X Y Z} (f : Y ⇒ Z) (g : X ⇒ Y) (k : W ⇒ X) (l : V ⇒ W) → ((f ∘ g) ∘ k) ∘ l ≈ f ∘ g ∘ k ∘ l
  regroup f g k l = ≈-trans assoc assoc

  cancel : ∀ {X Y Z} {f : Y ⇒ X} {g : X ⇒ Y} {k : Z ⇒ X} → f ∘ g ≈ id → f ∘ g ∘ k ≈ k
  cancel p = ≈-trans (≈-sym assoc) (≈-trans (∘-cong p ≈-refl) id-left)

  ≅-trans : ∀ {X Y Z} → X ≅ Y → Y ≅ Z → X ≅ Z
  ≅-trans i j = record
    { to      = to j ∘ to i
    ; from    = from i ∘ from j
    ; from-to = ≈-trans assoc (≈-trans (∘-cong ≈-refl (cancel (from-to j))) (from-to i))
    ; to-from = ≈-trans assoc (≈-trans (∘-cong ≈-refl (cancel (to-from i))) (to-from j))
    }
    where open _≅_

curry : {B C D : Small} → Functor (B ⊠ C) D → Functor B (Functors C D)
curry {B} {C} {D} F = record
  { obj = λ X → record
    { obj      = λ Y → obj F (X , Y)
    ; map      = λ g → map F (B.id , g)
    ; map-cong = λ p → map-cong F (B.≈-refl , p)
    ; map-id   = map-id F
    ; map-∘    = split (B.≈-sym B.id-left , C.≈-refl)
    }
  ; map = λ f → record
    { at      = λ _ → map F (f , C.id)
    ; natural = λ _ → ≈-trans (≈-sym map-∘′) (split (B.≈-sym B.id-commutes , C.id-commutes))
    }
  ; map-cong = λ p _ → map-cong F (p , C.≈-refl)
  ; map-id   = λ _ → map-id F
  ; map-∘    = λ _ → split (B.≈-refl , C.≈-sym C.id-left)
  }
  where
    module B = Category B
    module C = Category C
    module P = Category (B ⊠ C)
    open Category D
    open Functor F using () renaming (map-∘ to map-∘′)

    split : ∀ {X Y Z} {k : X P.⇒ Z} {f : Y P.⇒ Z} {g : X P.⇒ Y} → k P.≈ f P.∘ g → map F k ≈ map F f ∘ map F g
    split p = ≈-trans (map-cong F p) map-∘′
