-- The subject of a `with` is split first, though another pattern of the first clause would solve it.
module WithSubjectSolvedByPattern where
open import Agda.Builtin.Bool
open import Agda.Builtin.Nat
or : Bool → Bool → Bool
or true _ = true
or false b = b
data P : Bool → Set where
  fail : P false
  empty : P true
  alt : ∀ {a b} → P a → P b → P (or a b)
data In : ∀ {n} → P n → Set where
  empty : In empty
  left : ∀ {a b} {p : P a} {q : P b} → In p → In (alt p q)
D : (f : Nat → Bool) → P (f 0)
D f with f 0
... | true = empty
... | false = fail
lemma : ∀ f → In (D f) → Nat
lemma f i with f 0
lemma f empty | true = 0
lemma f () | false
