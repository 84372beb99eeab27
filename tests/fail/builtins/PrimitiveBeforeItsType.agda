module PrimitiveBeforeItsType where

postulate Text : Set

primitive primStringAppend : Text → Text → Text -- error: missing-builtin
