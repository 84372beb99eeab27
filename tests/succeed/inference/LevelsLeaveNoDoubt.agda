-- An incoherent candidate that only an equation between levels keeps waiting does not hold up the choice for ever.
module LevelsLeaveNoDoubt where

open import Agda.Primitive

record Class (k l : Level) : Set₁ where
  no-eta-equality
  field Shape : Level → Level → Level → Set
open Class

record Box (A : Set) : Set where
  field content : A

record Crate (A : Set) : Set where
  field content : A

postulate
  At : Level → Level → Level → Level → Set
  use : ∀ {a b c} {{it : Class (a ⊔ b) (b ⊔ c)}} → it .Shape a b c → Set

instance
  any : ∀ {k l m} → Class k l
  any {m = m} .Shape a b c = Box (At m a b c)
  same : ∀ {l} → Class l l
  same {l} .Shape a b c = Box (At l a b c)
{-# INCOHERENT same #-}

take : ∀ {a} → At a a a a → Set
take x = use record { content = x }
