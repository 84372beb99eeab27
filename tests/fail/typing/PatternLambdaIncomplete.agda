-- A pattern λ must cover every case.
module PatternLambdaIncomplete where

open import Agda.Builtin.Bool

not : Bool → Bool
not = λ { true → false } -- error: missing-cases
