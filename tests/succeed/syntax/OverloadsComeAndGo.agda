module OverloadsComeAndGo where

module Low where
  infixr 5 _∷_
  data A : Set where
    end : A
    _∷_ : A → A → A
  data B : Set where
    end : B
    _∷_ : A → B → B

module Plain where
  data C : Set where
    end : C
    _∷_ : Low.A → C → C

open Low

before : B → B
before (x ∷ y ∷ rest) = y ∷ x ∷ rest
before _ = end

-- An operator without a fixity joins those that have one, and the same constructors may come a second time.
inside : Plain.C
inside = end ∷ end ∷ end
  where
  open Plain
  open Low

after : A
after = end ∷ end
