//! The fixity, `syntax` and `POLARITY` declarations of one block, which hold wherever in it they stand.

use rustc_hash::FxHashMap;

use super::notation::Notation;
use crate::diagnostic::{Problem, Span, Warning};
use crate::stack::grow;
use crate::syntax::concrete::*;
use crate::syntax::words::Word;

pub(super) struct Fixities<'a> {
    pub(super) underscore: &'a Word<'a>,
    fixities: FxHashMap<u32, (Span, (Assoc, f64))>,
    syntaxes: FxHashMap<u32, &'a Syntax<'a>>,
    polarities: FxHashMap<u32, (Span, &'a Pragma<'a>)>,
}

impl<'a> Fixities<'a> {
    pub(super) fn new(underscore: &'a Word<'a>) -> Fixities<'a> {
        let (fixities, syntaxes, polarities) = Default::default();
        Fixities { underscore, fixities, syntaxes, polarities }
    }

    pub(super) fn collect(&mut self, decls: &'a [Decl<'a>], problems: &mut Vec<Problem>) {
        for decl in decls {
            let mut once = |earlier: Option<Span>, word: &Word<'_>, what: &str| {
                if let Some(span) = earlier {
                    let message = format!("`{}` has more than one {what}", word.text);
                    problems.push(*Problem::error("repeated-declaration", span, message));
                }
            };
            match decl.kind {
                DeclKind::Fixity(assoc, level, names) => {
                    for name in names {
                        let earlier = self.fixities.insert(name.word.index, (name.span, (assoc, level)));
                        once(earlier.map(|(span, _)| span), name.word, "fixity");
                    }
                }
                DeclKind::Syntax(syntax) => {
                    let word = syntax.name.word;
                    once(
                        self.syntaxes.insert(word.index, syntax).map(|earlier| earlier.name.span),
                        word,
                        "`syntax` declaration",
                    );
                }
                DeclKind::Pragma(Pragma { kind: PragmaKind::Polarity, arguments: [], .. }) => {
                    problems.push(*Problem::warning(Warning::EmptyPolarityPragma, decl.span, "this gives no polarity"));
                }
                DeclKind::Pragma(pragma @ Pragma { kind: PragmaKind::Polarity, names: [name], .. }) => {
                    let earlier = self.polarities.insert(name.word.index, (decl.span, pragma));
                    once(earlier.map(|(span, _)| span), name.word, "`POLARITY` pragma");
                }
                DeclKind::Block(_, inner) | DeclKind::Opaque(_, inner) => grow(|| self.collect(inner, problems)),
                _ => {}
            }
        }
    }

    pub(super) fn fixity(&self, word: &Word<'_>) -> Option<(Assoc, f64)> {
        self.fixities.get(&word.index).map(|&(_, fixity)| fixity)
    }

    pub(super) fn syntax(&self, word: &Word<'_>) -> Option<&'a Syntax<'a>> {
        self.syntaxes.get(&word.index).copied()
    }

    pub(super) fn notation(&self, word: &Word<'_>) -> Option<Notation> {
        self.syntax(word).map(Notation::of_syntax).or_else(|| Notation::of_name(word))
    }

    pub(super) fn polarity(&self, word: &Word<'_>) -> Option<(Span, &'a Pragma<'a>)> {
        self.polarities.get(&word.index).copied()
    }
}
