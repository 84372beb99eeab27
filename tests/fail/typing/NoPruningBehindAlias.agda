-- A meta's argument is pruned only if the Π for it is written out.
postulate
  A C : Set
  c : C

Relation : Set₁
Relation = A → A → Set

postulate
  written : {R : A → A → Set} → (∀ x → R x x) → C
  aliased : {R : Relation} → (∀ x → R x x) → C

found : C
found = written λ _ → c

stuck : C
stuck = aliased λ _ → c -- error: unsolved-meta
