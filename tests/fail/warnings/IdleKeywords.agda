{-# OPTIONS -W error #-}
module IdleKeywords where

module M where
  postulate A : Set

abstract -- error: empty-abstract
private -- error: empty-private
instance -- error: empty-instance
mutual -- error: empty-mutual
postulate -- error: empty-postulate
variable -- error: empty-generalize

private -- error: useless-private
  open M public -- error: open-import-private

private -- error: useless-private
  private
    B = A

abstract -- error: useless-abstract
  postulate a : A
  open M -- error: open-import-abstract

instance -- error: useless-instance
  data D : Set where

variable
  {n} : A -- error: hidden-generalize

f : A → A
f x = y
  where
    private -- error: useless-private
      y = x

g : A → A
g x = x where -- error: empty-where

opaque -- error: useless-opaque
  data E : Set where -- error: not-affected-by-opaque

opaque
  unfolding g -- error: unfold-transparent-name
  h : A
  h = a

record R : Set where
  eta-equality
  pattern -- error: useless-pattern-declaration-for-record

-- None of these is idle.
private
  module N = M
  abstract
    instance
      k : A
      k = a

record S : Set where
  inductive
  no-eta-equality
  pattern
  instance constructor s
