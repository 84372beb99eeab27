//! The names that `BUILTIN` pragmas bind, and the primitive functions.

use rustc_hash::FxHashMap;

use crate::scope::ast::QName;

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
}

/// What a module and its imports have bound.
pub(crate) type Builtins = FxHashMap<Builtin, QName>;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Primitive {
    LevelZero,
    LevelSuc,
    LevelMax,
}
