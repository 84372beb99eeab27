{-# OPTIONS --cubical #-}
-- What follows an unsupported declaration may fail for want of it, which is no rejection.
module ErrorAfterUnsupported where

{-# BUILTIN INTERVAL I #-}

postulate i : I
