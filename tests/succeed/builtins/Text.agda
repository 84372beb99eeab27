-- The primitives on characters and strings.
module Text where

open import Agda.Builtin.Bool
open import Agda.Builtin.Char
open import Agda.Builtin.Char.Properties
open import Agda.Builtin.Equality
open import Agda.Builtin.Int
open import Agda.Builtin.List
open import Agda.Builtin.Maybe
open import Agda.Builtin.Sigma
open import Agda.Builtin.String

_ : primStringToList "λx" ≡ 'λ' ∷ 'x' ∷ []
_ = refl

_ : primStringFromList (primToUpper 'é' ∷ primToUpper 'ß' ∷ primToLower 'İ' ∷ primToUpper 'ᾳ' ∷ []) ≡ "Éßiᾼ"
_ = refl

_ : primStringUncons (primStringAppend "a" "bc") ≡ just ('a' , "bc")
_ = refl

_ : primStringUncons "" ≡ nothing
_ = refl

_ : primShowString "a\"\\\n\t'λ\DEL\1" ≡ "\"a\\\"\\\\\\n\\t'λ\\DEL\\SOH\""
_ = refl

_ : primShowString (primStringFromList ('\128' ∷ '1' ∷ '\SO' ∷ 'H' ∷ [])) ≡ "\"\\128\\&1\\SO\\&H\""
_ = refl

_ : primShowChar '\'' ≡ "'''"
_ = refl

_ : primShowChar '"' ≡ "'\\\"'"
_ = refl

_ : primShowInteger (negsuc 41) ≡ "-42"
_ = refl

_ : primCharToNat (primNatToChar 55296) ≡ 65533
_ = refl

_ : primNatToChar 1114209 ≡ 'a'
_ = refl

_ : primIsAlpha 'ж' ∷ primIsAlpha 'Ⅷ' ∷ primIsLower 'ª' ∷ primIsSpace '\160' ∷ primIsSpace '\133' ∷ primIsPrint '\173' ∷ []
  ≡ true ∷ false ∷ false ∷ true ∷ false ∷ false ∷ []
_ = refl

_ : primCharToNatInjective 'a' 'a' refl ≡ refl
_ = refl
