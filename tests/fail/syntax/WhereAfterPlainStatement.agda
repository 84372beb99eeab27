postulate A : Set

_>>=_ : A → (A → A) → A
x >>= k = k x

run : A → A
run a = do x ← b
           x where b = a -- error: parse-error
