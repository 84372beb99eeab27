{-# OPTIONS --cumulativity #-}
module Cumulativity where
