-- `rewrite` supplies no hidden argument at the end.
module RewriteWithHiddenArgument where

open import Agda.Builtin.Nat
open import Agda.Builtin.Equality

use : {n : Nat} → ({{_ : Nat}} → n ≡ 0) → {{_ : Nat}} → n ≡ 0
use proof rewrite proof = refl -- error: not-an-equation
