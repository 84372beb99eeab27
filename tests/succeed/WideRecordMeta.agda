-- A meta of a wide record is not split at once, but it is split in the end.
module WideRecordMeta where

open import Agda.Builtin.Equality
open import Agda.Builtin.Nat
open import Agda.Builtin.Unit

record Wide : Set where
  field
    count : Nat
    a1 a2 a3 a4 a5 a6 a7 a8 a9 a10 a11 a12 a13 a14 a15 a16 a17 : ⊤
    b1 b2 b3 b4 b5 b6 b7 b8 b9 b10 b11 b12 b13 b14 b15 b16 b17 : ⊤

counting : {wide : Wide} → Wide.count wide ≡ 3 → Wide
counting {wide} _ = wide

three : Wide.count (counting refl) ≡ 3
three = refl
