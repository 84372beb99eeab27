module LevelOverflow where

open import Agda.Primitive

above : {l : Level} → Set l → Level
above {l} _ = lsuc (lsuc l)

postulate Huge : Set (above Set4294967293)

-- Were the level to stop at the highest that can be represented, this would fit.
Same : Set (lsuc (above Set4294967293))
Same = Huge -- error: level-overflow
