{-# OPTIONS --prop #-}
module Propositions where

postulate P : Prop
