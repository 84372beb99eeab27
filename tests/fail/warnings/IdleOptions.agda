{-# OPTIONS -W error #-}
{-# OPTIONS -W noSuchWarning #-} -- error: warning-problem
{-# OPTIONS --overlapping-instances #-} -- error: option-renamed
{-# OPTIONS --lossy-unification --require-unique-meta-solutions #-} -- error: conflicting-pragma-options
module IdleOptions where
