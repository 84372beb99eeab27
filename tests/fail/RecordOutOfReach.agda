module RecordOutOfReach where

module Elsewhere where
  private
    record Unseen : Set₁ where field width : Set

guessed = record { width = _ } -- error: not-a-record
