-- A carried predicate gets a value of what its domain names.
{-# OPTIONS --safe --cubical #-}
module NegativeInCarriedPredicate where
open import Agda.Primitive.Cubical renaming (primTransp to transp; primHComp to hcomp; primINeg to ~_; primIMin to _∧_; primIMax to _∨_)
open import Agda.Builtin.Cubical.Path
open import Agda.Builtin.Unit
open import Agda.Builtin.Sigma
data ⊥ : Set where
data Eq {ℓ} {A : Set ℓ} (x : A) : A → Set ℓ where rfl : Eq x x
data S : Set where
  a b : S
  seg : a ≡ b
absurd : ⊥ → ⊤ ≡ ⊥
absurd ()
P : ⊥ → S → Set
P _ a = ⊤
P _ b = ⊥
P e (seg i) = absurd e i
data IsA : S → Set where isA : IsA a
open import Agda.Builtin.Cubical.Glue
Sing : Set → Set₁
Sing N = Σ Set λ X → N ≡ X
centre : (N : Set) → Sing N
centre N = N , λ _ → N
contr : {N : Set} (s : Sing N) → centre N ≡ s
contr (X , p) i = p i , λ j → p (i ∧ j)
record One : Set₁ where constructor one
eqv : (N : Set) → Sing N ≃ One
eqv N .fst _ = one
eqv N .snd .equiv-proof _ = (centre N , λ _ → one) , λ (s , _) i → contr s i , λ _ → one
ideq : One ≃ One
ideq .fst _ = one
ideq .snd .equiv-proof _ = (one , λ _ → one) , λ _ _ → one , λ _ → one
M : Set → S → Set₁
M N a = One
M N b = Sing N
M N (seg i) = primGlue One (λ { (i = i0) → One ; (i = i1) → Sing N }) (λ { (i = i0) → ideq ; (i = i1) → eqv N })
e : IsA b
e = transp (λ i → IsA (seg i)) i0 isA
pad : (N : Set) → N ≡ hcomp {φ = i0} (λ _ ()) N
pad N i = hcomp {φ = ~ i} (λ _ _ → N) N
data D : Set -- error: positivity
g : (x : S) → IsA x → (M (D → ⊥) x → Set) → Set
g _ isA K = K one
data D where c : g b e (λ s → s .fst) → D
no : D → ⊥
no (c x) = transp (λ i → pad (D → ⊥) (~ i)) i0 x (c x)
boom : ⊥
boom = no (c (transp (λ i → pad (D → ⊥) i) i0 no))
