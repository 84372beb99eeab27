//! The builtins and primitives of Cubical Agda: how each is bound, and the type that it must have.

/// How a name comes to be a builtin.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Binding {
    /// The `BUILTIN` pragma declares it.
    Declared,
    /// The pragma names a postulate.
    Postulate,
    /// The pragma names any definition of the type.
    Defined,
    Primitive,
}

macro_rules! cubes {
    ($($(#[$doc:meta])* $name:ident $binding:ident $word:literal $short:literal $ty:literal;)*) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        pub(crate) enum Cube { $($(#[$doc])* $name,)* }

        impl Cube {
            pub(crate) const ALL: &[Cube] = &[$(Cube::$name,)*];

            pub(crate) fn binding(self) -> Binding {
                match self { $(Cube::$name => Binding::$binding,)* }
            }

            /// The name in its pragma, or that of the primitive.
            pub(crate) fn word(self) -> &'static str {
                match self { $(Cube::$name => $word,)* }
            }

            /// Its name in the notation of `eval/cubical/notation.rs`.
            pub(crate) fn short(self) -> &'static str {
                match self { $(Cube::$name => $short,)* }
            }

            /// In that notation.
            pub(crate) fn ty(self) -> &'static str {
                match self { $(Cube::$name => $ty,)* }
            }
        }
    };
}

cubes! {
    IntervalUniv Declared "CUBEINTERVALUNIV" "" "(SSet (suc zero))";
    Interval Declared "INTERVAL" "I" "IUniv";
    Zero Declared "IZERO" "0" "I";
    One Declared "IONE" "1" "I";
    Min Primitive "primIMin" "∧" "(Π [i I] [j I] I)";
    Max Primitive "primIMax" "∨" "(Π [i I] [j I] I)";
    Neg Primitive "primINeg" "~" "(Π [i I] I)";
    Forall Primitive "primFaceForall" "∀" "(Π [φ (Π [i I] I)] I)";
    IsOne Declared "ISONE" "IsOne" "(Π [φ I] (SSet zero))";
    ItIsOne Postulate "ITISONE" "1=1" "(IsOne 1)";
    IsOneLeft Postulate "ISONE1" "left" "(Π [i I] [j I] [o (IsOne i)] (IsOne (∨ i j)))";
    IsOneRight Postulate "ISONE2" "right" "(Π [i I] [j I] [o (IsOne j)] (IsOne (∨ i j)))";
    Partial Declared "PARTIAL" "" "(Π {a Level} [φ I] [A (Set a)] (SSet a))";
    PartialP Declared "PARTIALP" "" "(Π {a Level} [φ I] [A (Π <o φ> (Set a))] (SSet a))";
    Empty Postulate "ISONEEMPTY" "" "(Π {a Level} {A (Π <o 0> (Set a))} <o 0> (A .o))";
    Or Primitive "primPOr" "por"
        "(Π {a Level} [i I] [j I] {A (Π <o (∨ i j)> (Set a))}
            [u (Π <o i> (A .(left i j o)))] [v (Π <o j> (A .(right i j o)))] <o (∨ i j)> (A .o))";
    Transp Primitive "primTransp" "transp" "(Π {a (Π [i I] Level)} [A (Π [i I] (Set (a i)))] [φ I] [x (A 0)] (A 1))";
    HComp Primitive "primHComp" "hcomp" "(Π {a Level} {A (Set a)} {φ I} [u (Π [i I] <o φ> A)] [x A] A)";
    Comp Primitive "primComp" ""
        "(Π {a (Π [i I] Level)} [A (Π [i I] (Set (a i)))] {φ I} [u (Π [i I] <o φ> (A i))] [x (A 0)] (A 1))";
    PathP Postulate "PATHP" "PathP" "(Π {a Level} [A (Π [i I] (Set a))] [x (A 0)] [y (A 1)] (Set a))";
    Path Defined "PATH" "" "(Π {a Level} {A (Set a)} [x A] [y A] (Set a))";
    Sub Declared "SUB" "Sub" "(Π {a Level} [A (Set a)] [φ I] [u (Π <o φ> A)] (SSet a))";
    SubIn Postulate "SUBIN" "inS" "(Π {a Level} {A (Set a)} {φ I} [x A] (Sub a A φ (λ o → x)))";
    SubOut Primitive "primSubOut" "outS" "(Π {a Level} {A (Set a)} {φ I} {u (Π <o φ> A)} [x (Sub a A φ u)] A)";
    Equiv Defined "EQUIV" "≃" "(Π {a Level} {b Level} [A (Set a)] [B (Set b)] (Set (⊔ a b)))";
    EquivFun Defined "EQUIVFUN" "fun" "(Π {a Level} {b Level} {A (Set a)} {B (Set b)} [e (≃ a b A B)] [x A] B)";
    EquivProof Defined "EQUIVPROOF" "extend-fibre"
        "(Π {a Level} {b Level} [A (Set a)] [B (Set b)] [e (≃ a b A B)] [y B] [φ I]
            (let F (fibre a b A B (fun a b A B e) y) (Π [u (Π <o φ> F)] (Sub (⊔ a b) F φ u))))";
    TranspProof Defined "TRANSPPROOF" "transport-fibre"
        "(Π {a Level} [A (Π [i I] (Set a))] [φ I] [u (Π <o φ> (A 0))]
            (let f (λ x → (transp (λ i → a) A 0 x))
              (let v (λ o → (f (u .o)))
                (Π [y (Sub a (A 1) φ v)] (fibre a a (A 0) (A 1) f (outS a (A 1) φ v y))))))";
    Glue Primitive "primGlue" "Glue"
        "(Π {a Level} {b Level} [A (Set a)] {φ I} [T (Π <o φ> (Set b))] [e (Π <o φ> (≃ b a (T .o) A))] (Set b))";
    GlueIn Primitive "prim^glue" ""
        "(Π {a Level} {b Level} {A (Set a)} {φ I} {T (Π <o φ> (Set b))} {e (Π <o φ> (≃ b a (T .o) A))}
            [t (Π <o φ> (T .o))] [x A] (Glue a b A φ T e))";
    GlueOut Primitive "prim^unglue" "unglue"
        "(Π {a Level} {b Level} {A (Set a)} {φ I} {T (Π <o φ> (Set b))} {e (Π <o φ> (≃ b a (T .o) A))}
            [x (Glue a b A φ T e)] A)";
    /// A value of a composition of types.
    BoxIn Primitive "prim^glueU" ""
        "(Π {a Level} {φ I} {T (Π [i I] <o φ> (Set a))} {A (Sub (suc a) (Set a) φ (T 0))}
            (let B (outS (suc a) (Set a) φ (T 0) A) (Π [t (Π <o φ> (T 1 .o))] [x B] (hcomp (suc a) (Set a) φ T B))))";
    BoxOut Primitive "prim^unglueU" "unbox"
        "(Π {a Level} {φ I} {T (Π [i I] <o φ> (Set a))} {A (Sub (suc a) (Set a) φ (T 0))}
            (let B (outS (suc a) (Set a) φ (T 0) A) (Π [x (hcomp (suc a) (Set a) φ T B)] B)))";
}

impl Cube {
    pub(crate) fn named(word: &str) -> Option<Cube> {
        Cube::ALL.iter().copied().find(|cube| cube.word() == word)
    }

    /// Whether it has rules of reduction.
    pub(crate) fn computes(self) -> bool {
        self.binding() == Binding::Primitive || matches!(self, Cube::IntervalUniv | Cube::Partial | Cube::PartialP)
    }

    /// Whether reduction may leave a mark in the place of its first argument, a level that the others determine.
    /// Reduction has no context, so it cannot work that level out.
    pub(crate) fn may_omit_level(self) -> bool {
        matches!(self, Cube::Transp | Cube::HComp | Cube::Comp | Cube::Or)
    }
}
