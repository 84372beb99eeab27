module PrimitiveOfAnotherType where

postulate Text Empty : Set
{-# BUILTIN STRING Text #-}

primitive primStringAppend : Text → Text → Empty -- error: bad-builtin
