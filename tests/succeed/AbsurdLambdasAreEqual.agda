module AbsurdLambdasAreEqual where

open import Agda.Builtin.Equality

data Never : Set where

same : _≡_ {A = Never → Set} (λ ()) (λ ())
same = refl
