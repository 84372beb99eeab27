module Names where

open import Aux.Kit
open import Agda.Builtin.Reflection.Properties

module Box (A : Set) where
  infixr 7 _⊗_
  data Two : Set where _⊗_ : A → A → Two

module Numbers = Box Nat

_ : primShowQName (quote Box._⊗_) ≡ "Names.Box.Two._⊗_"
_ = refl

_ : primQNameFixity (quote Box._⊗_) ≡ fixity right-assoc (related 7.0)
_ = refl

_ : primQNameFixity (quote Nat) ≡ fixity non-assoc unrelated
_ = refl

-- A module application makes new names.
_ : primQNameEquality (quote Box.Two) (quote Numbers.Two) ≡ false
_ = refl

_ : primQNameToWord64s (quote Box.Two) ≡ primQNameToWord64s (quote Numbers.Two) → Empty
_ = λ same → different (primQNameToWord64sInjective _ _ same) where
  different : quote Box.Two ≡ quote Numbers.Two → Empty
  different ()

_ : primQNameLess (quote Nat) (quote Nat) ≡ false
_ = refl

arity : Name → Nat
arity (quote suc) = 1
arity (quote _+_) = 2
arity _ = 0

_ : arity (quote _+_) + arity (quote Set) + arity (quote suc) ≡ 3
_ = refl

_ : run (getType (quote Numbers._⊗_) >>= λ where (pi (seen domain) _) → returnTC domain ; _ → typeError []) ≡ `Nat
_ = refl

_ : primQNameLess (quote Bool) (quote Nat) ∷ primQNameLess (quote suc) (quote zero) ∷ [] ≡ true ∷ false ∷ []
_ = refl

-- A made-up name has one literal, even while its data type is being checked.
macro
  roundTrip : Term → Term → TC ⊤
  roundTrip (lit (name c)) hole = checkType (con c []) unknown >>= λ where
    (con d _) → unify hole (def (quote _≡_) (seen (lit (name c)) ∷ seen (lit (name d)) ∷ []))
    _ → typeError []
  roundTrip _ _ = typeError []

unquoteDecl data Late constructor late = freshName "early" >>= λ early →
  declareData Late 0 (quoteTerm Set) >>
  defineData Late
    ( (early , quantity-ω , def Late [])
    ∷ (late , quantity-ω , pi (seen (def (quote roundTrip) (seen (lit (name early)) ∷ []))) (abs "_" (def Late [])))
    ∷ [])

_ : Late
_ = late refl
