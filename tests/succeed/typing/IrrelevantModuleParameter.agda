-- What a module defines takes the module's irrelevant parameter, and can still solve metas and indices.
module IrrelevantModuleParameter (Key : Set) .(key : Key) where

open import Agda.Builtin.Equality

postulate
  Room : Set
  hall lobby : Room
  Lit : Room → Set
  same : hall ≡ lobby
  switch : ∀ room → Lit room

lit : Lit lobby → Lit hall
lit light rewrite same = switch _
