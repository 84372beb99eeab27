-- Each constructor of reflection is another one of its type.
module ReflectionConstructors where

data Visibility : Set where
  visible hidden instance′ : Visibility
{-# BUILTIN HIDING Visibility #-}

postulate unseen : Visibility
{-# BUILTIN HIDDEN unseen #-} -- error: bad-builtin
{-# BUILTIN VISIBLE visible #-}
{-# BUILTIN INSTANCE visible #-} -- error: bad-builtin
