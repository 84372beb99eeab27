open import Agda.Builtin.Bool
open import Agda.Builtin.Nat

record Universe : Set₁ where
  field El : Bool → Set
open Universe

small : Universe
small .El true = Nat
small .El false = Bool

postulate any : ∀ {code} → small .El code

number : Nat
number = any
