-- Every builtin module that is supported checks.
module EveryBuiltin where

import Agda.Builtin.Bool
import Agda.Builtin.Char
import Agda.Builtin.Char.Properties
import Agda.Builtin.Equality
import Agda.Builtin.Equality.Erase
import Agda.Builtin.Float
import Agda.Builtin.Float.Properties
import Agda.Builtin.FromNat
import Agda.Builtin.FromNeg
import Agda.Builtin.FromString
import Agda.Builtin.IO
import Agda.Builtin.Int
import Agda.Builtin.List
import Agda.Builtin.Maybe
import Agda.Builtin.Nat
import Agda.Builtin.Sigma
import Agda.Builtin.Strict
import Agda.Builtin.String
import Agda.Builtin.String.Properties
import Agda.Builtin.TrustMe
import Agda.Builtin.Unit
import Agda.Builtin.Word
import Agda.Builtin.Word.Properties
import Agda.Primitive
