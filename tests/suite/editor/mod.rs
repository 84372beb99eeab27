//! Goals, `check --watch` and the language server.

mod client;
mod goals;
mod holes;
mod navigation;
mod neovim;
mod protocol;
mod watch;

use std::time::Duration;

/// Only a test that is failing waits this long.
const PATIENCE: Duration = Duration::from_secs(120);

const NAT: &str = "\
module Nat where
data ℕ : Set where
  zero : ℕ
  suc : ℕ → ℕ
infixl 6 _+_
_+_ : ℕ → ℕ → ℕ
zero + n = n
suc m + n = suc (m + n)
data Vec (A : Set) : ℕ → Set where
  [] : Vec A zero
  _∷_ : ∀ {n} (x : A) → Vec A n → Vec A (suc n)
data ⊥ : Set where
record Pair (A B : Set) : Set where
  field
    fst : A
    snd : B
";
