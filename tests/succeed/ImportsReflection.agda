module ImportsReflection where

import Agda.Builtin.Reflection
import Agda.Builtin.Reflection.External
import Agda.Builtin.Reflection.Properties
