module ImportsReflection where

import Agda.Builtin.Reflection
