module DisplayLoops where

postulate
  Hot Cold : Set
  Box : Set → Set

{-# DISPLAY Hot = Box Cold #-}
{-# DISPLAY Cold = Hot #-} -- error: bad-pragma
