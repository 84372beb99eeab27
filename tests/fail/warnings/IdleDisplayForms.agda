{-# OPTIONS -W error #-}
module IdleDisplayForms where

data N : Set where
  z : N
  s : N → N

postulate
  a b c d : N → N → N
  known : N

{-# DISPLAY a (s x) z = s x #-}
{-# DISPLAY b known _ = z #-}
{-# DISPLAY c x y = s x #-} -- error: unused-variables-in-display-form
{-# DISPLAY d x = λ x → x #-} -- error: unused-variables-in-display-form invalid-display-form
