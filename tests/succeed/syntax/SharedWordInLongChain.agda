-- A word of a prefix operator is an infix operator too, and a chain has dozens of them.
module SharedWordInLongChain where

postulate
  A : Set
  c p x : A
  _·_ : A → A → A
  [_]_·_ _=⟨_⟩_ : A → A → A → A

infixr 30 _·_
infixr 40 [_]_·_
infixr 10 _=⟨_⟩_

chain : A
chain = x
  =⟨ p ⟩ [ c ] [ c ] x · x · [ c ] x · x
  =⟨ p ⟩ [ c ] [ c ] x · x · [ c ] x · x
  =⟨ p ⟩ [ c ] [ c ] x · x · [ c ] x · x
  =⟨ p ⟩ [ c ] [ c ] x · x · [ c ] x · x
  =⟨ p ⟩ [ c ] [ c ] x · x · [ c ] x · x
  =⟨ p ⟩ [ c ] [ c ] x · x · [ c ] x · x
  =⟨ p ⟩ [ c ] [ c ] x · x · [ c ] x · x
  =⟨ p ⟩ [ c ] [ c ] x · x · [ c ] x · x
  =⟨ p ⟩ [ c ] [ c ] x · x · [ c ] x · x
  =⟨ p ⟩ [ c ] [ c ] x · x · [ c ] x · x
  =⟨ p ⟩ [ c ] [ c ] x · x · [ c ] x · x
  =⟨ p ⟩ [ c ] [ c ] x · x · [ c ] x · x
