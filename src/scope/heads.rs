//! Which of several declared names a left-hand side could belong to, judged before its operators are known.

use std::collections::hash_map::Entry;

use rustc_hash::FxHashMap;
use smallvec::{SmallVec, smallvec};

use crate::syntax::concrete::{Assignment, Expr, ExprKind, Name, Syntax};
use crate::syntax::words::Word;

/// The unqualified names in a left-hand side, outside its dot patterns.
#[derive(Default)]
pub(super) struct Spelling {
    /// `Some(None)` if it is qualified.
    first: Option<Option<u32>>,
    pieces: SmallVec<[u32; 16]>,
    has_ellipsis: bool,
}

impl Spelling {
    pub(super) fn of<'a>(lhs: &'a Expr<'a>) -> Spelling {
        let mut spelling = Spelling::default();
        let mut pending: SmallVec<[&Expr<'a>; 16]> = smallvec![lhs];
        while let Some(expr) = pending.pop() {
            match expr.kind {
                ExprKind::Row(items) | ExprKind::Bars(items) => pending.extend(items.iter().rev()),
                ExprKind::Paren(inner) | ExprKind::Braced(_, _, inner) | ExprKind::As(_, inner) => pending.push(inner),
                ExprKind::Record(fields) => pending.extend(fields.iter().rev().filter_map(|field| match field {
                    Assignment::Field(_, value) => Some(value),
                    Assignment::Module(..) => None,
                })),
                ExprKind::Ellipsis => spelling.has_ellipsis = true,
                _ => {
                    if let Some(path) = expr.as_path() {
                        let word = Some(path.word).filter(|_| path.modules.is_empty());
                        spelling.first.get_or_insert(word.map(|word| word.index));
                        if let Some(word) = word {
                            word.pieces().for_each(|piece| spelling.pieces.push(piece.index));
                        }
                    }
                }
            }
        }
        spelling
    }

    fn contains<'a>(&self, mut words: impl Iterator<Item = &'a Word<'a>>) -> bool {
        let mut pieces = self.pieces.iter();
        words.all(|word| pieces.any(|&piece| piece == word.index))
    }
}

#[derive(Clone, Copy)]
pub(super) struct Head<'a> {
    pub(super) name: Name<'a>,
    syntax: Option<&'a Syntax<'a>>,
}

impl<'a> Head<'a> {
    fn syntax_words(self) -> impl Iterator<Item = &'a Word<'a>> {
        self.syntax.into_iter().flat_map(|syntax| {
            let is_hole = |word: &Word<'_>| {
                let mut holes = syntax.arguments.iter().flat_map(|arg| arg.binders.iter().chain([&arg.body]));
                holes.any(|hole| hole.index == word.index)
            };
            syntax.notation.iter().copied().filter(move |word| !is_hole(word))
        })
    }

    /// The words under which it is filed.
    fn keys(self) -> impl Iterator<Item = u32> {
        self.name.word.pieces().take(1).chain(self.syntax_words().take(1)).map(|word| word.index)
    }

    fn fits(self, spelling: &Spelling) -> bool {
        self.name.word.is_underscore()
            || spelling.first == Some(Some(self.name.word.index))
            || spelling.contains(self.name.word.pieces())
            || (self.syntax.is_some() && spelling.contains(self.syntax_words()))
    }

    /// Whether a later clause could be one of this function's.
    pub(super) fn could_head(self, lhs: &'a Expr<'a>) -> bool {
        matches!(lhs.items()[0].kind, ExprKind::Name(word) if word.index == self.name.word.index) || {
            let spelling = Spelling::of(lhs);
            spelling.has_ellipsis || self.fits(&spelling)
        }
    }
}

#[derive(Default)]
pub(super) struct Heads<'a> {
    by_key: FxHashMap<u32, SmallVec<[Head<'a>; 1]>>,
}

impl<'a> Heads<'a> {
    /// Adds a name, and tells whether it is new.
    pub(super) fn insert(&mut self, name: Name<'a>, syntax: Option<&'a Syntax<'a>>) -> bool {
        let is_new = self.find(name.word).is_none();
        let head = Head { name, syntax };
        for key in head.keys().filter(|_| is_new) {
            self.by_key.entry(key).or_default().push(head);
        }
        is_new
    }

    fn head(&self, word: &'a Word<'a>) -> Option<Head<'a>> {
        let heads = self.by_key.get(&word.pieces().next()?.index)?;
        heads.iter().copied().find(|head| head.name.word.index == word.index)
    }

    pub(super) fn find(&self, word: &'a Word<'a>) -> Option<Name<'a>> {
        self.head(word).map(|head| head.name)
    }

    pub(super) fn remove(&mut self, name: Name<'a>) {
        for key in self.head(name.word).into_iter().flat_map(Head::keys) {
            if let Entry::Occupied(mut heads) = self.by_key.entry(key) {
                heads.get_mut().retain(|head| head.name.word.index != name.word.index);
                if heads.get().is_empty() {
                    heads.remove();
                }
            }
        }
    }

    /// In no particular order, and perhaps with repeats.
    pub(super) fn names(&self) -> impl Iterator<Item = Name<'a>> {
        self.by_key.values().flatten().map(|head| head.name)
    }

    pub(super) fn matching(&self, spelling: &Spelling) -> SmallVec<[Head<'a>; 1]> {
        let mut found = SmallVec::<[Head<'a>; 1]>::new();
        // The first word of a file is `_`, whose definition need not mention it.
        for heads in spelling.pieces.iter().chain(&[0]).filter_map(|key| self.by_key.get(key)) {
            for head in heads {
                if !found.iter().any(|other| other.name.span == head.name.span) && head.fits(spelling) {
                    found.push(*head);
                }
            }
        }
        found
    }
}
