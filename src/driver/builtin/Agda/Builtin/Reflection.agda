-- The syntax of terms as data, and computations that run in the type checker.
{-# OPTIONS --safe --cubical-compatible --level-universe --no-guardedness --no-sized-types #-}
module Agda.Builtin.Reflection where

open import Agda.Builtin.Bool
open import Agda.Builtin.Char
open import Agda.Builtin.Float
open import Agda.Builtin.List
open import Agda.Builtin.Nat
open import Agda.Builtin.Sigma
open import Agda.Builtin.String
open import Agda.Builtin.Unit
open import Agda.Builtin.Word
open import Agda.Primitive

-- Definitions and metas are referred to by literals.
postulate Name Meta : Set
{-# BUILTIN QNAME Name #-}
{-# BUILTIN AGDAMETA Meta #-}

data Associativity : Set where left-assoc right-assoc non-assoc : Associativity
{-# BUILTIN ASSOC Associativity #-}
{-# BUILTIN ASSOCLEFT left-assoc #-}
{-# BUILTIN ASSOCRIGHT right-assoc #-}
{-# BUILTIN ASSOCNON non-assoc #-}

data Precedence : Set where
  related : Float → Precedence
  unrelated : Precedence
{-# BUILTIN PRECEDENCE Precedence #-}
{-# BUILTIN PRECRELATED related #-}
{-# BUILTIN PRECUNRELATED unrelated #-}

data Fixity : Set where fixity : Associativity → Precedence → Fixity
{-# BUILTIN FIXITY Fixity #-}
{-# BUILTIN FIXITYFIXITY fixity #-}

primitive
  primQNameEquality primQNameLess : Name → Name → Bool
  primQNameFixity : Name → Fixity
  primQNameToWord64s : Name → Σ Word64 λ _ → Word64
  primShowQName : Name → String
  primMetaEquality primMetaLess : Meta → Meta → Bool
  primMetaToNat : Meta → Nat
  primShowMeta : Meta → String

-- How an argument is passed.
data Visibility : Set where visible hidden instance′ : Visibility
data Relevance : Set where relevant irrelevant : Relevance
data Quantity : Set where quantity-0 quantity-ω : Quantity
data Modality : Set where modality : (r : Relevance) (q : Quantity) → Modality
data ArgInfo : Set where arg-info : (v : Visibility) (m : Modality) → ArgInfo
data Arg {a} (A : Set a) : Set a where arg : (i : ArgInfo) (x : A) → Arg A
{-# BUILTIN HIDING Visibility #-}
{-# BUILTIN VISIBLE visible #-}
{-# BUILTIN HIDDEN hidden #-}
{-# BUILTIN INSTANCE instance′ #-}
{-# BUILTIN RELEVANCE Relevance #-}
{-# BUILTIN RELEVANT relevant #-}
{-# BUILTIN IRRELEVANT irrelevant #-}
{-# BUILTIN QUANTITY Quantity #-}
{-# BUILTIN QUANTITY-0 quantity-0 #-}
{-# BUILTIN QUANTITY-ω quantity-ω #-}
{-# BUILTIN MODALITY Modality #-}
{-# BUILTIN MODALITY-CONSTRUCTOR modality #-}
{-# BUILTIN ARGINFO ArgInfo #-}
{-# BUILTIN ARGARGINFO arg-info #-}
{-# BUILTIN ARG Arg #-}
{-# BUILTIN ARGARG arg #-}

-- Something under a binder, with a name to print for the variable.
data Abs {a} (A : Set a) : Set a where abs : (s : String) (x : A) → Abs A
{-# BUILTIN ABS Abs #-}
{-# BUILTIN ABSABS abs #-}

data Literal : Set where
  nat : (n : Nat) → Literal
  word64 : (n : Word64) → Literal
  float : (x : Float) → Literal
  char : (c : Char) → Literal
  string : (s : String) → Literal
  name : (x : Name) → Literal
  meta : (x : Meta) → Literal
{-# BUILTIN AGDALITERAL Literal #-}
{-# BUILTIN AGDALITNAT nat #-}
{-# BUILTIN AGDALITWORD64 word64 #-}
{-# BUILTIN AGDALITFLOAT float #-}
{-# BUILTIN AGDALITCHAR char #-}
{-# BUILTIN AGDALITSTRING string #-}
{-# BUILTIN AGDALITQNAME name #-}
{-# BUILTIN AGDALITMETA meta #-}

-- Variables are de Bruijn indices. The order of the constructors can be observed through `getDefinition`.
data Term : Set
data Sort : Set
data Pattern : Set
data Clause : Set

Type : Set
Type = Term

Telescope : Set
Telescope = List (Σ String λ _ → Arg Type)

data Term where
  var : (x : Nat) (args : List (Arg Term)) → Term
  con : (c : Name) (args : List (Arg Term)) → Term
  def : (f : Name) (args : List (Arg Term)) → Term
  lam : (v : Visibility) (t : Abs Term) → Term
  pat-lam : (cs : List Clause) (args : List (Arg Term)) → Term
  pi : (a : Arg Type) (b : Abs Type) → Term
  agda-sort : (s : Sort) → Term
  lit : (l : Literal) → Term
  meta : (x : Meta) → List (Arg Term) → Term
  unknown : Term

data Sort where
  set : (t : Term) → Sort
  lit : (n : Nat) → Sort
  prop : (t : Term) → Sort
  propLit inf : (n : Nat) → Sort
  unknown : Sort

data Pattern where
  con : (c : Name) (ps : List (Arg Pattern)) → Pattern
  dot : (t : Term) → Pattern
  var : (x : Nat) → Pattern
  lit : (l : Literal) → Pattern
  proj : (f : Name) → Pattern
  absurd : (x : Nat) → Pattern

data Clause where
  clause : (tel : Telescope) (ps : List (Arg Pattern)) (t : Term) → Clause
  absurd-clause : (tel : Telescope) (ps : List (Arg Pattern)) → Clause

{-# BUILTIN AGDATERM Term #-}
{-# BUILTIN AGDASORT Sort #-}
{-# BUILTIN AGDAPATTERN Pattern #-}
{-# BUILTIN AGDACLAUSE Clause #-}
{-# BUILTIN AGDATERMVAR Term.var #-}
{-# BUILTIN AGDATERMCON Term.con #-}
{-# BUILTIN AGDATERMDEF Term.def #-}
{-# BUILTIN AGDATERMLAM Term.lam #-}
{-# BUILTIN AGDATERMEXTLAM Term.pat-lam #-}
{-# BUILTIN AGDATERMPI Term.pi #-}
{-# BUILTIN AGDATERMSORT Term.agda-sort #-}
{-# BUILTIN AGDATERMLIT Term.lit #-}
{-# BUILTIN AGDATERMMETA Term.meta #-}
{-# BUILTIN AGDATERMUNSUPPORTED Term.unknown #-}
{-# BUILTIN AGDASORTSET Sort.set #-}
{-# BUILTIN AGDASORTLIT Sort.lit #-}
{-# BUILTIN AGDASORTPROP Sort.prop #-}
{-# BUILTIN AGDASORTPROPLIT Sort.propLit #-}
{-# BUILTIN AGDASORTINF Sort.inf #-}
{-# BUILTIN AGDASORTUNSUPPORTED Sort.unknown #-}
{-# BUILTIN AGDAPATCON Pattern.con #-}
{-# BUILTIN AGDAPATDOT Pattern.dot #-}
{-# BUILTIN AGDAPATVAR Pattern.var #-}
{-# BUILTIN AGDAPATLIT Pattern.lit #-}
{-# BUILTIN AGDAPATPROJ Pattern.proj #-}
{-# BUILTIN AGDAPATABSURD Pattern.absurd #-}
{-# BUILTIN AGDACLAUSECLAUSE Clause.clause #-}
{-# BUILTIN AGDACLAUSEABSURD Clause.absurd-clause #-}

data Definition : Set where
  function : (cs : List Clause) → Definition
  data-type : (pars : Nat) (cs : List Name) → Definition
  record-type : (c : Name) (fs : List (Arg Name)) → Definition
  data-cons : (d : Name) (q : Quantity) → Definition
  axiom prim-fun : Definition
{-# BUILTIN AGDADEFINITION Definition #-}
{-# BUILTIN AGDADEFINITIONFUNDEF function #-}
{-# BUILTIN AGDADEFINITIONDATADEF data-type #-}
{-# BUILTIN AGDADEFINITIONRECORDDEF record-type #-}
{-# BUILTIN AGDADEFINITIONDATACONSTRUCTOR data-cons #-}
{-# BUILTIN AGDADEFINITIONPOSTULATE axiom #-}
{-# BUILTIN AGDADEFINITIONPRIMITIVE prim-fun #-}

data ErrorPart : Set where
  strErr : String → ErrorPart
  termErr : Term → ErrorPart
  pattErr : Pattern → ErrorPart
  nameErr : Name → ErrorPart
{-# BUILTIN AGDAERRORPART ErrorPart #-}
{-# BUILTIN AGDAERRORPARTSTRING strErr #-}
{-# BUILTIN AGDAERRORPARTTERM termErr #-}
{-# BUILTIN AGDAERRORPARTPATT pattErr #-}
{-# BUILTIN AGDAERRORPARTNAME nameErr #-}

-- What a computation can wait for.
data Blocker : Set where
  blockerAny blockerAll : List Blocker → Blocker
  blockerMeta : Meta → Blocker
{-# BUILTIN AGDABLOCKER Blocker #-}
{-# BUILTIN AGDABLOCKERANY blockerAny #-}
{-# BUILTIN AGDABLOCKERALL blockerAll #-}
{-# BUILTIN AGDABLOCKERMETA blockerMeta #-}

postulate TC : ∀ {a} → Set a → Set a
{-# BUILTIN AGDATCM TC #-}

-- Sequencing, failure and backtracking.
postulate
  returnTC : ∀ {a} {A : Set a} → A → TC A
  bindTC : ∀ {a b} {A : Set a} {B : Set b} → TC A → (A → TC B) → TC B
  typeError : ∀ {a} {A : Set a} → List ErrorPart → TC A
  catchTC : ∀ {a} {A : Set a} → TC A → TC A → TC A
  blockTC : ∀ {a} {A : Set a} → Blocker → TC A
  commitTC : TC ⊤
  runSpeculative : ∀ {a} {A : Set a} → TC (Σ A λ _ → Bool) → TC A
  noConstraints : ∀ {a} {A : Set a} → TC A → TC A
{-# BUILTIN AGDATCMRETURN returnTC #-}
{-# BUILTIN AGDATCMBIND bindTC #-}
{-# BUILTIN AGDATCMTYPEERROR typeError #-}
{-# BUILTIN AGDATCMCATCHERROR catchTC #-}
{-# BUILTIN AGDATCMBLOCK blockTC #-}
{-# BUILTIN AGDATCMCOMMIT commitTC #-}
{-# BUILTIN AGDATCMRUNSPECULATIVE runSpeculative #-}
{-# BUILTIN AGDATCMNOCONSTRAINTS noConstraints #-}

-- Terms.
postulate
  unify : Term → Term → TC ⊤
  inferType : Term → TC Type
  checkType : Term → Type → TC Term
  checkFromStringTC : String → Type → TC Term
  normalise reduce : Term → TC Term
  quoteTC : ∀ {a} {A : Set a} → A → TC Term
  quoteωTC : {A : Setω} → A → TC Term
  unquoteTC : ∀ {a} {A : Set a} → Term → TC A
  getInstances : Meta → TC (List Term)
  solveInstanceConstraints : TC ⊤
{-# BUILTIN AGDATCMUNIFY unify #-}
{-# BUILTIN AGDATCMINFERTYPE inferType #-}
{-# BUILTIN AGDATCMCHECKTYPE checkType #-}
{-# BUILTIN AGDATCMCHECKFROMSTRING checkFromStringTC #-}
{-# BUILTIN AGDATCMNORMALISE normalise #-}
{-# BUILTIN AGDATCMREDUCE reduce #-}
{-# BUILTIN AGDATCMQUOTETERM quoteTC #-}
{-# BUILTIN AGDATCMQUOTEOMEGATERM quoteωTC #-}
{-# BUILTIN AGDATCMUNQUOTETERM unquoteTC #-}
{-# BUILTIN AGDATCMGETINSTANCES getInstances #-}
{-# BUILTIN AGDATCMSOLVEINSTANCES solveInstanceConstraints #-}

-- The context, innermost variable first.
postulate
  getContext : TC Telescope
  extendContext : ∀ {a} {A : Set a} → String → Arg Type → TC A → TC A
  inContext : ∀ {a} {A : Set a} → Telescope → TC A → TC A
  workOnTypes : ∀ {a} {A : Set a} → TC A → TC A
{-# BUILTIN AGDATCMGETCONTEXT getContext #-}
{-# BUILTIN AGDATCMEXTENDCONTEXT extendContext #-}
{-# BUILTIN AGDATCMINCONTEXT inContext #-}
{-# BUILTIN AGDATCMWORKONTYPES workOnTypes #-}

-- Definitions.
postulate
  getType : Name → TC Type
  getDefinition : Name → TC Definition
  isMacro : Name → TC Bool
  freshName : String → TC Name
  declareDef declarePostulate : Arg Name → Type → TC ⊤
  defineFun : Name → List Clause → TC ⊤
  declareData : Name → Nat → Type → TC ⊤
  defineData : Name → List (Σ Name λ _ → Σ Quantity λ _ → Type) → TC ⊤
{-# BUILTIN AGDATCMGETTYPE getType #-}
{-# BUILTIN AGDATCMGETDEFINITION getDefinition #-}
{-# BUILTIN AGDATCMISMACRO isMacro #-}
{-# BUILTIN AGDATCMFRESHNAME freshName #-}
{-# BUILTIN AGDATCMDECLAREDEF declareDef #-}
{-# BUILTIN AGDATCMDECLAREPOSTULATE declarePostulate #-}
{-# BUILTIN AGDATCMDEFINEFUN defineFun #-}
{-# BUILTIN AGDATCMDECLAREDATA declareData #-}
{-# BUILTIN AGDATCMDEFINEDATA defineData #-}

-- Switches. A list of names with `true` holds those that may unfold, and with `false` those that may not.
postulate
  withNormalisation withReconstructed withExpandLast : ∀ {a} {A : Set a} → Bool → TC A → TC A
  askNormalisation askReconstructed askExpandLast : TC Bool
  withReduceDefs : ∀ {a} {A : Set a} → (Σ Bool λ _ → List Name) → TC A → TC A
  askReduceDefs : TC (Σ Bool λ _ → List Name)
{-# BUILTIN AGDATCMWITHNORMALISATION withNormalisation #-}
{-# BUILTIN AGDATCMWITHRECONSTRUCTED withReconstructed #-}
{-# BUILTIN AGDATCMWITHEXPANDLAST withExpandLast #-}
{-# BUILTIN AGDATCMASKNORMALISATION askNormalisation #-}
{-# BUILTIN AGDATCMASKRECONSTRUCTED askReconstructed #-}
{-# BUILTIN AGDATCMASKEXPANDLAST askExpandLast #-}
{-# BUILTIN AGDATCMWITHREDUCEDEFS withReduceDefs #-}
{-# BUILTIN AGDATCMASKREDUCEDEFS askReduceDefs #-}

-- Text.
postulate
  formatErrorParts : List ErrorPart → TC String
  debugPrint : String → Nat → List ErrorPart → TC ⊤
  pragmaForeign : String → String → TC ⊤
  pragmaCompile : String → Name → String → TC ⊤
{-# BUILTIN AGDATCMFORMATERRORPARTS formatErrorParts #-}
{-# BUILTIN AGDATCMDEBUGPRINT debugPrint #-}
{-# BUILTIN AGDATCMPRAGMAFOREIGN pragmaForeign #-}
{-# BUILTIN AGDATCMPRAGMACOMPILE pragmaCompile #-}

blockOnMeta : ∀ {a} {A : Set a} → Meta → TC A
blockOnMeta m = blockTC (blockerMeta m)

private
  if : {A : Set} → Bool → A → A → A
  if true x _ = x
  if false _ y = y

  -- Whether a switch lets a name unfold.
  admits : Bool → List Name → Name → Bool
  admits only [] _ = if only false true
  admits only (y ∷ ys) x = if (primQNameEquality x y) only (admits only ys x)

  -- The names that pass the test, before some others.
  those : (Name → Bool) → List Name → List Name → List Name
  those test [] rest = rest
  those test (x ∷ xs) rest = if (test x) (x ∷ those test xs rest) (those test xs rest)

  narrowed : ∀ {a} {A : Set a} → Bool → List Name → TC A → TC A
  narrowed only new run = bindTC askReduceDefs λ where
    (true , old) → withReduceDefs (true , those (admits only new) old []) run
    (false , old) → withReduceDefs (only , if only (those (admits false old) new []) (those (λ _ → true) new old)) run

onlyReduceDefs dontReduceDefs : ∀ {a} {A : Set a} → List Name → TC A → TC A
onlyReduceDefs = narrowed true
dontReduceDefs = narrowed false
{-# WARNING_ON_USAGE onlyReduceDefs "`onlyReduceDefs` is deprecated; `withReduceDefs` replaces it" #-}
{-# WARNING_ON_USAGE dontReduceDefs "`dontReduceDefs` is deprecated; `withReduceDefs` replaces it" #-}
