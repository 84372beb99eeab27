{-# OPTIONS -W error -W UnknownFixityInMixfixDecl -W ShadowingInTelescope #-}
module IdlePragmas where

{-# TERMINATING #-} -- error: invalid-termination-check-pragma
data N : Set where
  z : N
  _+_ : N → N → N
  _*_ : N → N → N -- error: unknown-fixity-in-mixfix-decl
  [_] : N → N

infixl 6 _+_
infixl 7 _/_ -- error: unknown-names-in-fixity-decl

{-# NO_POSITIVITY_CHECK #-} -- error: invalid-no-positivity-check-pragma
{-# NO_UNIVERSE_CHECK #-} -- error: invalid-no-universe-check-pragma
{-# TERMINATING #-}
f : (n n : N) → N -- error: shadowing-in-telescope
f z@_ _ = z -- error: as-pattern-shadows-constructor-or-pattern-synonym

{-# CATCHALL #-} -- error: invalid-catchall-pragma
postulate P : Set → Set

{-# NON_COVERING #-} -- error: invalid-coverage-check-pragma
record R : Set where

{-# POLARITY P ++ #-}
{-# POLARITY Q ++ #-} -- error: unknown-names-in-polarity-pragmas
{-# POLARITY f * #-} -- error: polarity-pragmas-but-not-postulates
