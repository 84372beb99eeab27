module PragmaTargets where

open import Agda.Builtin.Sigma

{-# INJECTIVE _,_ #-} -- error: bad-pragma
{-# STATIC _,_ #-} -- error: bad-pragma
{-# INJECTIVE_FOR_INFERENCE fst #-} -- error: bad-pragma
{-# ETA snd #-} -- error: bad-pragma
