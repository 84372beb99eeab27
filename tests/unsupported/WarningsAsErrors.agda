{-# OPTIONS -W error #-}
module WarningsAsErrors where
