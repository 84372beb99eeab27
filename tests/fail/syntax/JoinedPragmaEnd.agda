module JoinedPragmaEnd where

Small = Set
{-# WARNING_ON_USAGE Small "a string may touch the end"#-}
{-# INLINE Small#-} -- error: lexical-error
