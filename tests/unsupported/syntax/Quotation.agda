module Quotation where

name = quote Set
