{-# OPTIONS --safe --type-in-type #-} -- error: unsafe-option
module SafeTypeInType where
