//! The modules that come with the checker, embedded in the binary.

pub(crate) const PRIMITIVE: &str = "Agda.Primitive";

macro_rules! embed {
    ($($path:literal),* $(,)?) => { &[$(($path, include_str!(concat!($path, ".agda")))),*] };
}

const SOURCES: &[(&str, &str)] = embed![
    "Agda/Builtin/Bool",
    "Agda/Builtin/Char",
    "Agda/Builtin/Char/Properties",
    "Agda/Builtin/Coinduction",
    "Agda/Builtin/Cubical/Equiv",
    "Agda/Builtin/Cubical/Glue",
    "Agda/Builtin/Cubical/HCompU",
    "Agda/Builtin/Cubical/Path",
    "Agda/Builtin/Cubical/Sub",
    "Agda/Builtin/Equality",
    "Agda/Builtin/Equality/Erase",
    "Agda/Builtin/Equality/Rewrite",
    "Agda/Builtin/Float",
    "Agda/Builtin/Float/Properties",
    "Agda/Builtin/FromNat",
    "Agda/Builtin/FromNeg",
    "Agda/Builtin/FromString",
    "Agda/Builtin/IO",
    "Agda/Builtin/Int",
    "Agda/Builtin/List",
    "Agda/Builtin/Maybe",
    "Agda/Builtin/Nat",
    "Agda/Builtin/Reflection",
    "Agda/Builtin/Reflection/External",
    "Agda/Builtin/Reflection/Properties",
    "Agda/Builtin/Sigma",
    "Agda/Builtin/Size",
    "Agda/Builtin/Strict",
    "Agda/Builtin/String",
    "Agda/Builtin/String/Properties",
    "Agda/Builtin/TrustMe",
    "Agda/Builtin/Unit",
    "Agda/Builtin/Word",
    "Agda/Builtin/Word/Properties",
    "Agda/Primitive",
    "Agda/Primitive/Cubical",
    "Tog/Prelude",
];

/// Agda's other builtin modules, with the feature that each needs.
const UNSUPPORTED: &[(&str, &[&str])] = &[("the identity type of Cubical Agda 2.7", &["Agda.Builtin.Cubical.Id"])];

pub(crate) fn source(module: &str) -> Option<&'static str> {
    SOURCES.iter().find(|(path, _)| path.split('/').eq(module.split('.'))).map(|&(_, text)| text)
}

pub(crate) fn missing_feature(module: &str) -> Option<&'static str> {
    UNSUPPORTED.iter().find(|(_, modules)| modules.contains(&module)).map(|&(feature, _)| feature)
}
