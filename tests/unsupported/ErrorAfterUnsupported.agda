{-# OPTIONS --sized-types #-}
-- What follows an unsupported declaration may fail for want of it, which is no rejection.
module ErrorAfterUnsupported where

{-# BUILTIN SIZE Size #-}

postulate i : Size
