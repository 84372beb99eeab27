{-# OPTIONS -W error --erasure #-}
module IdlePlenty where

data U : Set where
  u : U

module @0 Erased where
  postulate @ω A : Set -- error: plenty-in-hard-compile-time-mode
  data @ω D : Set where -- error: plenty-in-hard-compile-time-mode
    @ω c : D -- error: plenty-in-hard-compile-time-mode
  record R : Set where
    field @ω kept : U
  module @ω Inner where -- error: plenty-in-hard-compile-time-mode
  open module @ω Copy = Inner -- error: plenty-in-hard-compile-time-mode

  f : (@ω x : U) → U
  f = λ @ω { u → u } -- error: plenty-in-hard-compile-time-mode

  g : U
  g = h
    module @plenty _ where -- error: plenty-in-hard-compile-time-mode
      h = u

@0 ghost : U
ghost = local
  where
  @ω local : U -- error: plenty-in-hard-compile-time-mode
  local = u

postulate ignore : (@0 _ : U → U) → U

@ω present : U
present = ignore λ @ω { u → u }
