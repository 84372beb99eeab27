-- Instances that look unlike their goals, and solve them all the same.
module InstancesByOutline where

open import Agda.Builtin.List
open import Agda.Builtin.Nat
open import Agda.Builtin.Unit

it : {A : Set} {{_ : A}} → A
it {{x}} = x

postulate
  Unit : ⊤ → Set
  Count : Nat → Set
  Shape : (Set → Set) → Set
  Class : Set → Set
  Opaque : Set
  some : ⊤

Alias = Nat

postulate
  instance
    unit : Unit tt
    two : Count 2
    larger : {n : Nat} → Count (suc (suc (suc n)))
    lists : Shape (λ A → List A)
    readers : Shape (λ A → Nat → A)
    aliases : Class (List Alias)
    opaques : Class (List Opaque)
    functions : {A : Set} → Class (A → A)

byEta : (x : ⊤) → Unit x
byEta x = it

postulated : Unit some
postulated = it

literal : Count 5
literal = it

constructors : Count (suc (suc zero))
constructors = it

contracted : Shape List
contracted = it

expanded : Shape λ B → Alias → B
expanded = it

below : Class (List Nat)
below = it

local : (x y : ⊤) (P : ⊤ → Set) {{_ : Class (P x)}} → Class (P y)
local x y P = it
