-- A pragma that cannot take effect is ignored, with a warning.
module IdlePragmas where

postulate
  Hot Cold : Set
  Box : Set → Set

{-# DISPLAY Hot = Box Cold #-}
{-# DISPLAY Cold = Hot #-}
{-# DISPLAY Nowhere = Hot #-}

{-# POLARITY Box #-}
{-# POLARITY Box ++ + #-}
data Nested : Set where nest : Box Nested → Nested

module _ (A : Set) where
  opaque
    unfolding A nowhere

data One : Set where same : One
data Other : Set where same : Other
record Cell : Set where field content : One

{-# INLINE same #-}
{-# ETA Cell.content #-}
{-# INJECTIVE One.same #-}
{-# STATIC nowhere #-}
{-# OVERLAPS Hot #-}
{-# OVERLAPS Hot #-}

postulate Odd : Set → Set
{-# POLARITY Odd ? #-}
