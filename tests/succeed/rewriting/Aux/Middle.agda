{-# OPTIONS --rewriting #-}
module Aux.Middle where

open import Aux.Rules public using (base; rec)
