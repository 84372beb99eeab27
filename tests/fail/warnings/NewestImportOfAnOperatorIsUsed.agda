{-# OPTIONS -WUnusedImports -Werror #-}
module NewestImportOfAnOperatorIsUsed where

module Lists where
  data List : Set where
    []  : List
    _∷_ : List → List → List
  postulate
    [_]     : List → List
    [_,_]   : List → List → List

open Lists using (List; []; [_,_])
open Lists using (_∷_; [_]) -- error: unused-imports
open Lists using (_∷_; [_])

both : List
both = [ [] ] ∷ [ [] , [] ]
