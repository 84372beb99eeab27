-- A constructor of a family may have loops, which change what a match on it has carried.
{-# OPTIONS --safe --cubical #-}
module DescentBehindFamilyConstructor where
open import Agda.Primitive.Cubical renaming (primTransp to transp; primHComp to hcomp; primINeg to ~_; primIMin to _∧_; primIMax to _∨_)
open import Agda.Builtin.Cubical.Path
open import Agda.Builtin.Nat
open import Agda.Builtin.Sigma
data ⊥ : Set where
data Eq {ℓ} {A : Set ℓ} (x : A) : A → Set ℓ where rfl : Eq x x
open import Agda.Builtin.Cubical.Glue
refl : ∀ {ℓ} {A : Set ℓ} {x : A} → x ≡ x
refl {x = x} _ = x
data C : Set where
  base : C
  loop : base ≡ base
sw : Nat → Nat
sw 0 = 1
sw 1 = 0
sw n = n
swE : Nat ≃ Nat
swE .fst = sw
swE .snd .equiv-proof y = (sw y , pf y) , λ (x , p) → lem x y p where
  pf : ∀ y → sw (sw y) ≡ y
  pf 0 = refl
  pf 1 = refl
  pf (suc (suc n)) = refl
  base' : ∀ x → _≡_ {A = Σ Nat λ z → sw z ≡ sw x} (sw (sw x) , pf (sw x)) (x , refl)
  base' 0 = refl
  base' 1 = refl
  base' (suc (suc n)) = refl
  lem : ∀ x y (p : sw x ≡ y) → _≡_ {A = Σ Nat λ z → sw z ≡ y} (sw y , pf y) (x , p)
  lem x y p = transp (λ i → _≡_ {A = Σ Nat λ z → sw z ≡ p i} (sw (p i) , pf (p i)) (x , λ j → p (i ∧ j))) i0 (base' x)
idE : (A : Set) → A ≃ A
idE A .fst x = x
idE A .snd .equiv-proof y = (y , refl) , λ (x , p) i → p (~ i) , λ j → p (~ i ∨ j)
Cover : C → Set
Cover base = Nat
Cover (loop i) = primGlue Nat {~ i ∨ i} (λ _ → Nat) (λ { (i = i0) → swE ; (i = i1) → idE Nat })
rot : (x : C) → x ≡ x
rot base = loop
rot (loop i) j = hcomp (λ k → λ { (i = i0) → loop (j ∨ ~ k) ; (i = i1) → loop (j ∧ k) ; (j = i0) → loop (i ∨ ~ k) ; (j = i1) → loop (i ∧ k) }) base
prop : (f : C → C) (p q : isEquiv f) → p ≡ q
prop f p q i .equiv-proof y =
  let p2 = p .equiv-proof y .snd ; q2 = q .equiv-proof y .snd in
  p2 (q .equiv-proof y .fst) i , λ w j →
  hcomp (λ k → λ { (i = i0) → p2 w j ; (i = i1) → q2 w (j ∨ ~ k) ; (j = i0) → p2 (q2 w (~ k)) i ; (j = i1) → w }) (p2 w (i ∨ j))
rotE : idE C ≡ idE C
rotE i = (λ x → rot x i) , hcomp (λ k → λ { (i = i0) → idE C .snd ; (i = i1) → prop (λ x → x) (transp (λ j → isEquiv (λ x → rot x j)) i0 (idE C .snd)) (idE C .snd) k })
  (transp (λ j → isEquiv (λ x → rot x (i ∧ j))) (~ i) (idE C .snd))
surf : I → I → Set
surf i j = primGlue C {~ i ∨ i ∨ ~ j ∨ j} (λ _ → C) (λ { (i = i0) → idE C ; (i = i1) → idE C ; (j = i0) → rotE i ; (j = i1) → idE C })
coe : {X : Set} → Eq C X → X
coe rfl = base
data Box (X : Set) : Set where box : X → Box X
T : Eq C C → Set
T e = Box (Cover (coe e))
twist : Eq {A = Eq C C} rfl rfl
twist = transp (λ i → Eq {A = Eq C C} rfl (transp (λ j → Eq C (surf i j)) (~ i ∨ i) rfl)) i0 rfl
back : (e : Eq C C) → Eq rfl e → T e → Box Nat
back _ rfl v = v
swaps : Eq (back rfl twist (box 0)) (box 1)
swaps = rfl
module _ (t : Eq {A = Eq C C} rfl rfl) (s : Eq (back rfl t (box 0)) (box 1)) where
  f : (e : Eq C C) → Eq rfl e → Box (Cover (coe e)) → Nat -- error: termination
  f _ rfl (box zero) = 0
  f _ rfl (box (suc n)) = suc (f rfl t (box n))
  lem : (e : Eq C C) (q : Eq rfl e) (v : T e) → Eq (f e q v) (f rfl rfl (back e q v))
  lem _ rfl v = rfl
  no : {n : Nat} → Eq n (suc n) → ⊥
  no ()
  step : {u v : Box Nat} {n : Nat} → Eq u v → Eq n (f rfl rfl u) → Eq n (f rfl rfl v)
  step rfl p = p
  false' : ⊥
  false' = no (step s (lem rfl t (box 0))) -- error: type-mismatch
boom : ⊥
boom = false' twist swaps
