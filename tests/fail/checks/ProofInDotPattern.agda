-- All proofs of a proposition are equal, so one inside a dot pattern has no smaller part.
{-# OPTIONS --safe --prop #-}
module ProofInDotPattern where

data ⊥ : Set where

data Proof : Prop where
  base : Proof
  step : Proof → Proof

data Boxed : Set where
  box : Proof → Boxed

data Stepped : Boxed → Set where
  stepped : (p : Proof) → Stepped (box (step p))

inData : (b : Boxed) → Stepped b → ⊥ -- error: termination
inData .(box (step p)) (stepped p) = inData (box p) (stepped p)

record Wrapped : Set where
  constructor wrap
  field proof : Proof

data Around : Wrapped → Set where
  around : (p : Proof) → Around (wrap (step p))

inRecord : (w : Wrapped) → Around w → ⊥ -- error: termination
inRecord .(wrap (step p)) (around p) = inRecord (wrap p) (around p)

-- A proof that is matched does have smaller parts.
data Other : Prop where
  other : Other

matched : Proof → Other
matched base = other
matched (step p) = matched p
