{-# OPTIONS --lossy-unification --auto-inline #-}
module LossyAndReduction where

open import Agda.Primitive
open import Agda.Builtin.Bool
open import Agda.Builtin.List
open import Agda.Builtin.Sigma

AllTrue : List Bool → Set
AllTrue (true ∷ bs) = AllTrue bs
AllTrue _           = Bool

postulate
  Seen : List Bool → Set
  same : {bs : List Bool} → AllTrue bs → Seen bs → Seen bs

-- The type of an argument is reduced before it is compared, so `bs` is not taken to be `true ∷ cs`.
skip : {cs : List Bool} → AllTrue (true ∷ cs) → Seen cs → Seen cs
skip all = same all

Pointed : Set₁
Pointed = Σ Set λ A → A

-- It takes a record apart, so it is not inlined, and its argument can be inferred whole.
carrier : Pointed → Set
carrier (A , _) = A

Elements : Pointed → Set
Elements p = List (carrier p)

postulate size : {p : Pointed} → List (carrier p) → Bool

sizeOf : (p : Pointed) → Elements p → Bool
sizeOf p elements = size elements

postulate
  Large : Level → Set
  lower : (a : Level) {b : Level} → Large (a ⊔ b) → Bool

operands : (a c : Level) → Large (a ⊔ c) → Bool
operands a c large = lower a large
