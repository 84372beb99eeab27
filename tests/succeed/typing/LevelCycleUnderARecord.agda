-- Two constraints bound a level from both sides, with the meta's argument written in two η-equal ways.
open import Agda.Primitive
open import Agda.Builtin.Equality

record Box : Set₁ where
  constructor box
  field Content : Set

mutual
  level : Level → Box → Level
  level r b = _

  below : ∀ r b → level r b ⊔ r ≡ r
  below r b = refl

  above : ∀ r b → level r (box (Box.Content b)) ⊔ r ≡ level r b
  above r b = refl
