-- `x a` waits for the type of `x`, and then its own type waits for `C`.
data Either (A B : Set) : Set where
  left : A → Either A B
  right : B → Either A B

postulate
  A B P : Set
  either : {A B : Set} {C : Either A B → Set} → (∀ x → C (left x)) → (∀ x → C (right x)) → ∀ x → C x

choose : Either (A → P) (B → P) → A → B → P
choose r a b = either (λ x → x a) (λ x → x b) r
