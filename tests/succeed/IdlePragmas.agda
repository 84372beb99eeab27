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
