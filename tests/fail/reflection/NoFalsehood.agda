{-# OPTIONS --safe #-}
module NoFalsehood where

open import Aux.Kit

unquoteDecl loop = declareDef (seen loop) `Empty >> defineFun loop (clause [] [] (def loop []) ∷ []) -- error: termination

unquoteDecl assumed = declarePostulate (seen assumed) `Empty -- error: unsafe

unquoteDecl data disguised = declareData disguised 0 `Empty -- error: not-a-type

unquoteDecl data Bad constructor bad = declareData Bad 0 (quoteTerm Set) >> -- error: positivity
  defineData Bad ((bad , quantity-ω , pi (seen (pi (seen (def Bad [])) (abs "_" `Empty))) (abs "_" (def Bad []))) ∷ [])

unquoteDecl data Big constructor big = declareData Big 0 (quoteTerm Set) >> -- error: sort-too-large
  defineData Big ((big , quantity-ω , pi (seen (quoteTerm Set)) (abs "_" (def Big []))) ∷ [])

partial : Bool → Empty
unquoteDef partial = defineFun partial (absurd-clause (("x" , seen unknown) ∷ []) (seen (absurd 0) ∷ []) ∷ []) -- error: not-empty

one : Nat
one = 1

unquoteDecl = defineFun (quote one) (clause [] [] (lit (nat 2)) ∷ []) -- error: bad-reflection

unquoteDecl = declareDef (seen (quote one)) `Empty -- error: clashing-definition

unquoteDecl data Closed = declareData Closed 0 (quoteTerm Set) >> defineData Closed []

unquoteDecl = freshName "late" >>= λ c → defineData (quote Closed) ((c , quantity-ω , quoteTerm Closed) ∷ []) -- error: bad-reflection

-- A definition that has been taken back was never checked.
ghost : Empty
ghost = unquote λ hole → -- error: bad-reflection
  runSpeculative (freshName "f" >>= λ f → declareDef (seen f) `Empty >> returnTC (f , false)) >>= λ f → unify hole (def f [])
