-- Precedence, sections, shared words, qualified operators and notations.
module Operators where

open import Agda.Builtin.Bool
open import Agda.Builtin.Equality
open import Agda.Builtin.List
open import Agda.Builtin.Nat
import Agda.Builtin.Nat as N

infix 0 if_then_else_
if_then_else_ : {A : Set} → Bool → A → A → A
if true  then x else _ = x
if false then _ else y = y

infixl 9 _!
_! : Nat → Nat
zero !  = 1
suc n ! = suc n * n !

∣_∣ : List Nat → Nat
∣ [] ∣     = 0
∣ _ ∷ xs ∣ = 1 + ∣ xs ∣

∣_-_∣ : Nat → Nat → Nat
∣ m - n ∣ = (m - n) + (n - m)

_ : 1 + 2 * 3 ! ! - 2 - 1 ≡ 1438
_ = refl

_ : ∣ 1 ∷ ∣ 2 ∷ [] ∣ ∷ [] ∣ N.+ 1 ≡ 3
_ = refl

_ : (_- 1) 5 + (10 -_) 3 + (if_then 1 else_) false 2 ≡ 13
_ = refl

apply : {A B : Set} → A → (A → B) → B
apply x f = f x

infix 1 apply
syntax apply e (λ x → body) = body given x is e

_ : (n * n given n is 3) ≡ 9
_ = refl

_ : (let infixr 5 _⊖_
         _⊖_ : Nat → Nat → Nat
         m ⊖ n = m - n
     in 5 ⊖ 3 ⊖ 1) ≡ 3
_ = refl

-- Each comma could start the first operator, but only one can be closed.
infix 2 _,_⊢_
infixl 3 _,_
_,_ : Nat → Nat → Nat
m , n = m + n

_,_⊢_ : Nat → Nat → Nat → Nat
m , n ⊢ k = k

_ : (1 , 2 ⊢ 3) ≡ 3
_ = refl
