-- An irrelevant `let` is irrelevant whatever its value, and `using` and `with` infer their terms at once.
module LetForms where

open import Agda.Builtin.Bool
open import Agda.Builtin.Nat

irrelevant : Nat → Nat
irrelevant n =
  let .m : Nat
      m = n
  in m -- error: irrelevant-use

same : {A : Set} → A → A
same x = x

twice : ({A B : Set} → A → B → Nat) → Nat
twice f using g ← same = f (g true) (g 1) -- error: type-mismatch

record One : Set where field part : Nat
record Two : Set where field part : Nat
open One
open Two

byUsing : One → Nat
byUsing using f ← part = f -- error: ambiguous-projection

byWith : One → Nat
byWith with part -- error: ambiguous-projection
... | f = f
