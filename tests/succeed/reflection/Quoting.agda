module Quoting where

open import Aux.Kit
open import Agda.Primitive

record Cell (A : Set) : Set where
  constructor cell
  field content : A
open Cell

postulate
  everywhere : ({k : Nat} → Nat) → Set
  ℓ : Level

-- Parameters are unknown, and hidden.
_ : (c : Cell Nat) → quoteTerm (content c) ≡ def (quote content) (unseen unknown ∷ seen (# 0) ∷ [])
_ = λ _ → refl

_ : quoteTerm (cell 1) ≡ con (quote cell) (unseen unknown ∷ seen (lit (nat 1)) ∷ [])
_ = refl

_ : run (withReconstructed true (quoteTC (cell 1))) ≡ con (quote cell) (unseen `Nat ∷ seen (lit (nat 1)) ∷ [])
_ = refl

-- Only its type says that a λ is hidden.
_ : quoteTerm (everywhere (λ {k} → k * k))
  ≡ def (quote everywhere) (seen (lam hidden (abs "k" (def (quote _*_) (seen (# 0) ∷ seen (# 0) ∷ [])))) ∷ [])
_ = refl

_ : quoteTerm (λ n → suc n) ≡ con (quote suc) []
_ = refl

_ : (c : Cell Nat) → quoteTerm (cell (content c)) ≡ # 0
_ = λ _ → refl

_ : (A : Set) → quoteTerm (Nat → A) ≡ pi (seen `Nat) (abs "_" (# 1))
_ = λ _ → refl

_ : quoteTerm (Set (lsuc ℓ)) ≡ agda-sort (set (def (quote lsuc) (seen (def (quote ℓ) []) ∷ [])))
_ = refl

module Inside (A : Set) where
  postulate point : A

  _ : quoteTerm point ≡ def (quote point) []
  _ = refl

_ : quoteTerm (Inside.point Nat) ≡ def (quote Inside.point) (seen `Nat ∷ [])
_ = refl

double : Nat → Nat
double zero = zero
double (suc n) = suc (suc (double n))

_ : run (normalise (quoteTerm (double 2))) ≡ lit (nat 4)
_ = refl

_ : run (reduce (quoteTerm (cell (double 0)))) ≡ quoteTerm (cell (double 0))
_ = refl

_ : run (withReduceDefs (false , quote double ∷ []) (normalise (quoteTerm (double (1 + 1))))) ≡ quoteTerm (double 2)
_ = refl

_ : run (withReduceDefs (true , quote double ∷ []) (normalise (quoteTerm (double 1 + 1)))) ≡ quoteTerm (2 + 1)
_ = refl

data Same (m : Nat) : Nat → Set where same : Same m m

pick : (m n : Nat) → Same m n → Empty → Nat
pick zero n same ()
pick (suc m) n e _ = m

_ : run (getDefinition (quote double))
  ≡ function
    ( clause [] (seen (con (quote zero) []) ∷ []) (con (quote zero) [])
    ∷ clause (("n" , seen `Nat) ∷ []) (seen (con (quote suc) (seen (var 0) ∷ [])) ∷ [])
        (con (quote suc) (seen (con (quote suc) (seen (def (quote double) (seen (# 0) ∷ [])) ∷ [])) ∷ []))
    ∷ [])
_ = refl

-- Clauses with dot and absurd patterns survive the way there and back.
copy : (m n : Nat) → Same m n → Empty → Nat
unquoteDef copy = getDefinition (quote pick) >>= λ where
  (function clauses) → defineFun copy clauses
  _ → typeError []

_ : ∀ e → copy 3 3 same e ≡ 2
_ = λ _ → refl

_ : run (getDefinition (quote Same)) ≡ data-type 1 (quote same ∷ [])
_ = refl

_ : run (getDefinition (quote Cell)) ≡ record-type (quote cell) (seen (quote content) ∷ [])
_ = refl

_ : run (formatErrorParts (strErr "in " ∷ termErr (quoteTerm (double (1 + 2))) ∷ [])) ≡ "in double (1 + 2)"
_ = refl

-- A function that is like a projection is quoted without its parameters.
data Box (A : Set) : Set where

unbox : {A : Set} → Box A → Nat
unbox _ = 0

_ : (box : Box Nat) → quoteTerm (unbox box) ≡ def (quote unbox) (unseen unknown ∷ seen (# 0) ∷ [])
_ = λ _ → refl

-- A record pattern waits for its argument.
constant : ⊤ → Nat
constant tt = 0

_ : run (normalise (quoteTerm constant)) ≡ def (quote constant) []
_ = refl
