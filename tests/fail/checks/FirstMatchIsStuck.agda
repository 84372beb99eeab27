module FirstMatchIsStuck where

open import Agda.Builtin.Bool
open import Agda.Builtin.Equality

both : Bool → Bool → Bool
both true true = true
both _ _ = false

stuck : (b : Bool) → both b false ≡ false
stuck b = refl -- error: type-mismatch
