{-# OPTIONS --cubical --safe #-}
-- A type that a match on a higher type reveals gives no descent.
-- flags: -i tests/succeed/cubical -i tests/fail/cubical
module DescentOverMatchedPoint where

open import Aux.Wrapped

Over : Seg → Set
Over l = W
Over r = ⊥ → W
Over (seg i) = ua unwrapping i

record Done : Set where
  constructor done
  field .sign : ⊤

move : {A : Set} (g : A → Seg) (x y : A) → Eq y x → Box (Over (g x)) → Done -- error: termination
look : (s : Seg) → Box (Over s) → Done
move g x _ rfl b = look (g x) b
look l (box (wrap f)) = move (λ s → s) r l (toEq seg) (box f)
look r _ = done tt
look (seg i) _ = done tt
