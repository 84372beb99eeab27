-- A library may call a record with parameters its unit type.
module UnitAtAnyLevel where

record One {a} : Set a where
  constructor one
{-# BUILTIN UNIT One #-}
