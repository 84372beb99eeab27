{-# OPTIONS --erased-cubical #-}
-- A cubical builtin is relevant, is no other builtin, and can run unless the code is fully cubical.
module CubesOfWrongKinds where

{-# BUILTIN CUBEINTERVALUNIV IUniv #-}
{-# BUILTIN INTERVAL I #-}
{-# BUILTIN IZERO i0 #-}
{-# BUILTIN IONE i1 #-}
{-# BUILTIN ISONE IsOne #-}

postulate .veiled : IsOne i1
{-# BUILTIN ITISONE veiled #-} -- error: bad-builtin

primitive primIMax : I → I → I
postulate either : ∀ i j → IsOne i → IsOne (primIMax i j)
{-# BUILTIN ISONE1 either #-}
{-# BUILTIN ISONE1 either #-} -- error: bad-builtin
