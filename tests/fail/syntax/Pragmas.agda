module Pragmas where

postulate F : Set → Set
{-# POLARITY F ? #-} -- error: bad-pragma
