open import Agda.Builtin.Nat

record Early : Set where
  field count : Nat

mutual
  value = record { count = 1 }

  record Late : Set where
    field count : Nat

local : Nat
local = (λ _ → 0) record { size = 1 }
  where
  record Local : Set where
    field size : Nat

record Boxed : Set where
  field content : Nat

matched : Boxed → Nat
matched old with record { content = 1 } | record old { content = 2 }
... | record { content = m } | record { content = n } = m + n
