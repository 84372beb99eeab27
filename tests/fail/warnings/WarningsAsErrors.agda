{-# OPTIONS -W error -W noUserWarning #-}
module WarningsAsErrors where

module M where
  postulate A : Set
  {-# WARNING_ON_USAGE A "switched off, so no error" #-}

open M using (A; B) -- error: not-exported

postulate a : A
