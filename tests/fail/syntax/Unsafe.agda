{-# OPTIONS --safe #-}
module Unsafe where

postulate A : Set -- error: unsafe

{-# TERMINATING #-} -- error: unsafe
B : Set
B = B

{-# NO_POSITIVITY_CHECK #-} -- error: unsafe
data D : Set where
