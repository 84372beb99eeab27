//! The names that `BUILTIN` pragmas bind, and the primitive functions with their types.

use rustc_hash::FxHashMap;

use super::cube::Cube;
use super::name::QName;
use super::reflected::Reflected;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Builtin {
    Level,
    Natural,
    Zero,
    Suc,
    Equality,
    Refl,
    Char,
    String,
    Float,
    Word,
    Bool,
    True,
    False,
    Integer,
    Pos,
    NegSuc,
    List,
    Nil,
    Cons,
    Maybe,
    Nothing,
    Just,
    Sigma,
    Pair,
    Unit,
    Io,
    /// `∞`, `♯` and `♭`.
    Delayed,
    Delay,
    Force,
    SizeUniv,
    Size,
    SizeBelow,
    SizeSuc,
    SizeInfinity,
    SizeMax,
    FromNat,
    FromNeg,
    FromString,
    /// The function that computes natively. Two imports may each have their own.
    Primitive(Primitive),
    Reflected(Reflected),
    Cube(Cube),
}

impl From<Reflected> for Builtin {
    fn from(builtin: Reflected) -> Builtin {
        Builtin::Reflected(builtin)
    }
}

/// What a module and its imports have bound.
pub(crate) type Builtins = FxHashMap<Builtin, QName>;

/// The type of a first-order value that a primitive takes or gives.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Shape {
    Level,
    Nat,
    Int,
    Bool,
    Char,
    Text,
    Float,
    Word,
    Name,
    Meta,
    Fixity,
    List(&'static Shape),
    Maybe(&'static Shape),
    Pair(&'static Shape, &'static Shape),
}

#[derive(Clone, Copy, Debug)]
pub(crate) enum PrimitiveType {
    FirstOrder(&'static [Shape], Shape),
    /// `∀ x y → f x ≡ f y → x ≡ y`.
    Injective(Primitive),
    LockUniv,
    Force,
    ForceLemma,
    EraseEquality,
    Cube(Cube),
}

macro_rules! primitives {
    ($($($name:ident)+ : $ty:expr;)*) => {
        /// Each is named as in Agda, without the prefix `prim`.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        pub(crate) enum Primitive { $($($name,)+)* Cube(Cube) }

        impl Primitive {
            pub(crate) fn named(name: &str) -> Option<Primitive> {
                match name.strip_prefix("prim")? {
                    $($(stringify!($name) => Some(Primitive::$name),)+)*
                    _ => None,
                }
            }

            pub(crate) fn ty(self) -> PrimitiveType {
                use PrimitiveType::*;
                use Shape::*;
                match self {
                    $($(Primitive::$name)|+ => $ty,)* Primitive::Cube(cube) => PrimitiveType::Cube(cube)
                }
            }
        }
    };
}

primitives! {
    LevelZero: FirstOrder(&[], Level);
    LevelSuc: FirstOrder(&[Level], Level);
    LevelMax: FirstOrder(&[Level, Level], Level);

    NatPlus NatMinus NatTimes: FirstOrder(&[Nat, Nat], Nat);
    NatDivSucAux NatModSucAux: FirstOrder(&[Nat, Nat, Nat, Nat], Nat);
    NatEquality NatLess: FirstOrder(&[Nat, Nat], Bool);
    ShowNat: FirstOrder(&[Nat], Text);
    ShowInteger: FirstOrder(&[Int], Text);

    Word64ToNat: FirstOrder(&[Word], Nat);
    Word64FromNat: FirstOrder(&[Nat], Word);
    Word64ToNatInjective: Injective(Primitive::Word64ToNat);

    CharEquality: FirstOrder(&[Char, Char], Bool);
    IsLower IsDigit IsAlpha IsSpace IsAscii IsLatin1 IsPrint IsHexDigit: FirstOrder(&[Char], Bool);
    ToUpper ToLower: FirstOrder(&[Char], Char);
    CharToNat: FirstOrder(&[Char], Nat);
    NatToChar: FirstOrder(&[Nat], Char);
    ShowChar: FirstOrder(&[Char], Text);
    CharToNatInjective: Injective(Primitive::CharToNat);

    StringToList: FirstOrder(&[Text], List(&Char));
    StringFromList: FirstOrder(&[List(&Char)], Text);
    StringAppend: FirstOrder(&[Text, Text], Text);
    StringEquality: FirstOrder(&[Text, Text], Bool);
    StringUncons: FirstOrder(&[Text], Maybe(&Pair(&Char, &Text)));
    ShowString: FirstOrder(&[Text], Text);
    StringToListInjective: Injective(Primitive::StringToList);
    StringFromListInjective: Injective(Primitive::StringFromList);

    FloatEquality FloatInequality FloatLess: FirstOrder(&[Float, Float], Bool);
    FloatIsInfinite FloatIsNaN FloatIsDenormalized FloatIsNegativeZero FloatIsSafeInteger: FirstOrder(&[Float], Bool);
    FloatPlus FloatMinus FloatTimes FloatDiv FloatPow FloatATan2: FirstOrder(&[Float, Float], Float);
    FloatNegate FloatSqrt FloatExp FloatLog FloatSin FloatCos FloatTan FloatASin FloatACos FloatATan
        FloatSinh FloatCosh FloatTanh FloatASinh FloatACosh FloatATanh: FirstOrder(&[Float], Float);
    FloatRound FloatFloor FloatCeiling: FirstOrder(&[Float], Maybe(&Int));
    FloatToWord64: FirstOrder(&[Float], Maybe(&Word));
    FloatToRatio: FirstOrder(&[Float], Pair(&Int, &Int));
    FloatDecode: FirstOrder(&[Float], Maybe(&Pair(&Int, &Int)));
    FloatEncode: FirstOrder(&[Int, Int], Maybe(&Float));
    RatioToFloat: FirstOrder(&[Int, Int], Float);
    NatToFloat: FirstOrder(&[Nat], Float);
    IntToFloat: FirstOrder(&[Int], Float);
    ShowFloat: FirstOrder(&[Float], Text);
    FloatToWord64Injective: Injective(Primitive::FloatToWord64);

    QNameEquality QNameLess: FirstOrder(&[Name, Name], Bool);
    ShowQName: FirstOrder(&[Name], Text);
    QNameFixity: FirstOrder(&[Name], Fixity);
    QNameToWord64s: FirstOrder(&[Name], Pair(&Word, &Word));
    QNameToWord64sInjective: Injective(Primitive::QNameToWord64s);
    MetaEquality MetaLess: FirstOrder(&[Meta, Meta], Bool);
    ShowMeta: FirstOrder(&[Meta], Text);
    MetaToNat: FirstOrder(&[Meta], Nat);
    MetaToNatInjective: Injective(Primitive::MetaToNat);

    LockUniv: LockUniv;
    Force: Force;
    ForceLemma: ForceLemma;
    EraseEquality: EraseEquality;
}

impl Primitive {
    /// Whether it is one of the operations on naturals that a `BUILTIN` pragma attaches to a function with clauses.
    pub(crate) fn is_arithmetic(self) -> bool {
        use Primitive::*;
        matches!(self, NatPlus | NatMinus | NatTimes | NatDivSucAux | NatModSucAux | NatEquality | NatLess)
    }

    pub(crate) fn is_on_levels(self) -> bool {
        matches!(self, Primitive::LevelZero | Primitive::LevelSuc | Primitive::LevelMax)
    }
}
