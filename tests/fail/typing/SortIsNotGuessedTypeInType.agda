{-# OPTIONS --type-in-type #-}

-- Even when every sort would do, none is chosen.
module SortIsNotGuessedTypeInType where

data Empty : _ where -- error: unsolved-meta
