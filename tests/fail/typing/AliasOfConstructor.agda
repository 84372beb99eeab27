-- A definition without a signature supplies a constructor's hidden arguments.
module AliasOfConstructor where

open import Agda.Builtin.List

empty = [] -- error: unsolved-meta
