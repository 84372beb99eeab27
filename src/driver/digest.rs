//! Digests of source text, which tell `bantam compare` what was edited and what was only moved or renamed.
//!
//! They are stored, so the hash is FNV-1a, which is the same in every build. Layout and line comments do not count.

use crate::stats::Definition;

fn words(text: &str) -> impl Iterator<Item = &str> {
    text.lines().flat_map(|line| line.split_whitespace().take_while(|word| !word.starts_with("--")))
}

fn digest<'t>(words: impl Iterator<Item = &'t str>) -> String {
    let bytes = words.flat_map(|word| word.bytes().chain([b' ']));
    let hash =
        bytes.fold(0xcbf2_9ce4_8422_2325_u64, |hash, byte| (hash ^ u64::from(byte)).wrapping_mul(0x100_0000_01b3));
    format!("{hash:016x}")
}

/// Of a definition's declarations and seals, without its own name.
pub(super) fn of_definition(definition: &Definition, text: &str) -> String {
    let name = definition.name.rsplit('.').next();
    let declarations = definition.source.iter().flat_map(|&(span, is_sealed)| {
        let written = text.get(span.start as usize..span.end as usize).unwrap_or_default();
        words(written)
            .map(|word| if Some(word.trim_matches(['(', ')'])) == name { "" } else { word })
            .chain(is_sealed.then_some("sealed"))
    });
    digest(declarations)
}

/// Of a file, without the names of modules that a move of files changes. An empty module has none.
pub(super) fn of_module(text: &str) -> Option<String> {
    let mut previous = "";
    let kept = words(text).filter(|word| !matches!(std::mem::replace(&mut previous, word), "module" | "import"));
    let kept: Vec<_> = kept.collect();
    (kept.len() > 2).then(|| digest(kept.into_iter()))
}
