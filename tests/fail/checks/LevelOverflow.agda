module LevelOverflow where

-- The sort of this sort is one past the highest that can be represented, and so is not that highest itself.
postulate Huge : Set4294967295 -- error: level-overflow
