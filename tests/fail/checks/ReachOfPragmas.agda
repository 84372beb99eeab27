-- A pragma that switches a check off reaches no further than it does in Agda.
module ReachOfPragmas where

open import Agda.Builtin.Bool

{-# NON_COVERING #-}
outer : Bool → Bool
outer true = inner true where
  inner : Bool → Bool
  inner true = true -- error: missing-cases

{-# NO_UNIVERSE_CHECK #-}
mutual
  data Large : Set where
    large : Set → Large -- error: sort-too-large

{-# NON_COVERING #-}
interleaved mutual
  partial : Bool → Bool
  partial true = true -- error: missing-cases

{-# NON_COVERING #-}
waiting : Bool → Bool
waiting true = inner true where
  inner : _ → Bool
  inner true = true -- error: missing-cases

{-# NON_TERMINATING #-}
{-# NON_COVERING #-}
loop : Bool → Bool -- error: termination
loop true = loop true

{-# NON_COVERING #-}
mutual
  private
    concealed : Bool → Bool
    concealed true = true -- error: missing-cases

{-# NO_POSITIVITY_CHECK #-}
mutual
  private
    data Negative : Set where -- error: positivity
      negative : (Negative → Bool) → Negative
