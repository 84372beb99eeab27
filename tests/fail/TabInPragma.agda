module TabInPragma where

{-# FOREIGN GHC	import X #-} -- error: tab
