-- An irrelevant argument is reduced too, if as it stands it does not fit the new types.
module RewriteBesideIrrelevant where

open import Agda.Builtin.Equality
open import Agda.Builtin.Nat

postulate
  Small : Nat → Set
  Uses : ∀ n → .(Small n) → Set

keep : {A : Set} → A → A
keep x = x

moved : ∀ m n (small : Small m) → m ≡ n → Uses m (keep small) → Uses m small
moved m n small same uses rewrite same = uses
