module NotAPostulate where

data Empty : Set where
{-# BUILTIN STRING Empty #-} -- error: bad-builtin
