//! The names in scope at one point of a file: a stack of bindings, threaded by word.
//!
//! Only what the file could mention is ever bound, so opening a large module costs one test for each of its names.

mod uses;

use std::cell::Cell;
use std::ops::Range;

use bumpalo::Bump;
use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::ast::{Assoc, Name, VarId};
use super::namespace::{Definition, Entry, Item, Kind, ModuleEntry};
use super::notation::{Element, Notation, Parameter};
use crate::syntax::symbol::Symbol;
use crate::syntax::words::Word;

const NONE: u32 = u32::MAX;

/// An [`Entry`] that this file has met.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Held(u32);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Target {
    Var(VarId),
    Name(Held, Kind),
}

/// A notation, in this file's words.
#[derive(Clone, Copy, Debug)]
pub(super) struct Form<'a> {
    pub(super) elements: &'a [Element<u32>],
    pub(super) parameters: Option<&'a [Parameter]>,
    pub(super) fixity: Option<(Assoc, f64)>,
}

#[derive(Clone, Copy)]
pub(super) struct Bound<'a> {
    pub(super) symbol: Symbol,
    /// Its name's index, unless the file only spells its notation.
    word: Option<u32>,
    pub(super) target: Target,
    pub(super) form: Option<&'a Form<'a>>,
}

#[derive(Clone)]
struct BoundModule<'a> {
    /// For an imported module, the words before its last.
    prefix: &'a [&'a Word<'a>],
    module: ModuleEntry,
    is_used: &'a Cell<bool>,
}

/// A stack whose elements are also chained by word.
struct Threaded<T> {
    heads: Vec<u32>,
    stack: Vec<(Option<u32>, u32, T)>,
}

impl<T> Threaded<T> {
    fn new(words: usize) -> Threaded<T> {
        Threaded { heads: vec![NONE; words], stack: Vec::new() }
    }

    fn push(&mut self, word: Option<u32>, value: T) {
        let top = self.stack.len() as u32;
        let previous = word.map_or(NONE, |word| std::mem::replace(&mut self.heads[word as usize], top));
        self.stack.push((word, previous, value));
    }

    /// Cuts off a word's chain, for good.
    fn forget(&mut self, word: u32) {
        self.heads[word as usize] = NONE;
    }

    #[inline]
    fn truncate(&mut self, length: usize) {
        while let Some((word, previous, _)) = (self.stack.len() > length).then(|| self.stack.pop()).flatten() {
            if let Some(word) = word {
                self.heads[word as usize] = previous;
            }
        }
    }

    /// Newest first.
    #[inline]
    fn chain(&self, word: u32) -> impl Iterator<Item = &T> + Clone {
        let mut next = self.heads[word as usize];
        std::iter::from_fn(move || {
            let (_, previous, value) = self.stack.get(next as usize)?;
            next = *previous;
            Some(value)
        })
    }
}

/// A point that the scope can return to.
#[derive(Clone, Copy)]
pub(super) struct Mark {
    names: usize,
    notations: usize,
    modules: usize,
    instances: usize,
    opened: usize,
    converters: usize,
    is_incomplete: bool,
}

/// The bindings made since a mark, to be made again elsewhere.
#[derive(Default)]
pub(super) struct Saved<'a> {
    names: Vec<Bound<'a>>,
    modules: Vec<(Option<u32>, BoundModule<'a>)>,
    instances: Vec<Name<'a>>,
}

pub(super) struct Env<'a> {
    arena: &'a Bump,
    pub(super) words: &'a [&'a Word<'a>],
    word_of: FxHashMap<Symbol, u32>,
    held: Vec<(Entry, Cell<Option<&'a Name<'a>>>)>,
    /// For each of `held`, whether a name has meant it. Empty unless `notes_uses`.
    used: Vec<Cell<bool>>,
    /// Whether unused imports are looked for. Each `open` then has bindings of its own.
    pub(super) notes_uses: bool,
    /// The stretches of `held` with `variable`s that a `let` has opened.
    let_opened: Vec<Range<u32>>,
    names: Threaded<Bound<'a>>,
    /// Each binding with a notation, under its first word; one that can head a pattern, under all its words.
    notations: Threaded<Bound<'a>>,
    modules: Threaded<BoundModule<'a>>,
    pub(super) instances: Vec<Name<'a>>,
    /// Changes whenever `instances` does.
    pub(super) instances_version: u32,
    /// What has been opened whole, for suggestions and goals.
    pub(super) opened: Vec<ModuleEntry>,
    /// The conversions of literals that have an unqualified name.
    pub(super) converters: Vec<Entry>,
    /// Something failed to be bound, so a name that is missing is no new error.
    pub(super) is_incomplete: bool,
}

impl<'a> Env<'a> {
    pub(super) fn new(arena: &'a Bump, words: &'a [&'a Word<'a>], notes_uses: bool) -> Env<'a> {
        Env {
            arena,
            words,
            word_of: words.iter().map(|word| (word.symbol, word.index)).collect(),
            held: Vec::with_capacity(words.len()),
            used: Vec::new(),
            notes_uses,
            let_opened: Vec::new(),
            names: Threaded::new(words.len()),
            notations: Threaded::new(words.len()),
            modules: Threaded::new(words.len()),
            instances: Vec::new(),
            instances_version: 0,
            opened: Vec::new(),
            converters: Vec::new(),
            is_incomplete: false,
        }
    }

    #[inline]
    pub(super) fn word(&self, symbol: Symbol) -> Option<&'a Word<'a>> {
        self.word_of.get(&symbol).map(|&index| self.words[index as usize])
    }

    /// Whether the item could matter to this file.
    #[inline]
    pub(super) fn wants(&self, item: &Item) -> bool {
        self.word_of.contains_key(&item.key)
            || item.is_instance
            || (item.key != item.symbol && self.word_of.contains_key(&item.symbol))
    }

    pub(super) fn hold(&mut self, entry: Entry) -> Held {
        self.held.push((entry, Cell::new(None)));
        self.used.extend(self.notes_uses.then(Cell::default));
        Held(self.held.len() as u32 - 1)
    }

    /// Notes that a `let` has opened the names that were bound after the mark.
    pub(super) fn note_let_opened(&mut self, mark: Mark) {
        let first = self.names.stack[mark.names..].iter().find_map(|(_, _, bound)| match bound.target {
            Target::Name(held, Kind::Variable) => Some(held.0),
            _ => None,
        });
        self.let_opened.extend(first.map(|first| first..self.held.len() as u32));
    }

    pub(super) fn is_let_opened(&self, target: Target) -> bool {
        matches!(target, Target::Name(held, _) if self.let_opened.iter().any(|range| range.contains(&held.0)))
    }

    pub(super) fn entry(&self, held: Held) -> &Entry {
        &self.held[held.0 as usize].0
    }

    pub(super) fn same(&self, left: Target, right: Target) -> bool {
        match (left, right) {
            (Target::Name(left, _), Target::Name(right, _)) => self.entry(left).same(self.entry(right)),
            _ => left == right,
        }
    }

    pub(super) fn def(&self, held: Held) -> &Definition {
        &self.entry(held).def
    }

    #[inline]
    pub(super) fn name(&self, held: Held) -> &'a Name<'a> {
        let (entry, cache) = &self.held[held.0 as usize];
        let name = cache.get().unwrap_or_else(|| self.arena.alloc(self.flatten(entry)));
        cache.set(Some(name));
        name
    }

    fn flatten(&self, entry: &Entry) -> Name<'a> {
        let via = if entry.via.is_empty() { &[] } else { &*self.arena.alloc_slice_copy(&entry.via.steps()) };
        Name { def: entry.def.qname, via }
    }

    /// The notation in this file's words. One that the file never spells becomes a word that matches nothing.
    pub(super) fn form(&self, notation: &Notation, fixity: Option<(Assoc, f64)>) -> &'a Form<'a> {
        let elements = self.arena.alloc_slice_fill_iter(notation.elements.iter().map(|element| match *element {
            Element::Word(symbol) => Element::Word(self.word_of.get(&symbol).copied().unwrap_or(0)),
            Element::Hole(number) => Element::Hole(number),
            Element::Binder(number, position) => Element::Binder(number, position),
        }));
        let parameters = notation.parameters.as_deref().map(|parameters| &*self.arena.alloc_slice_copy(parameters));
        self.arena.alloc(Form { elements, parameters, fixity })
    }

    #[inline]
    pub(super) fn bind_var(&mut self, word: &Word<'a>, var: VarId, form: Option<&'a Form<'a>>) {
        if !word.is_underscore() {
            self.bind(Bound { symbol: word.symbol, word: Some(word.index), target: Target::Var(var), form });
        }
    }

    pub(super) fn bind_name(&mut self, symbol: Symbol, entry: Entry) -> Held {
        let word = self.word_of.get(&symbol).copied().filter(|_| symbol != Symbol::UNDERSCORE);
        if let Some(Target::Name(held, _)) =
            word.and_then(|word| self.names.chain(word).next()).map(|bound| bound.target)
            && self.entry(held).same(&entry)
            && !self.notes_uses
        {
            return held;
        }
        let form = entry.def.notation.as_ref().map(|notation| self.form(notation, entry.def.fixity));
        let (kind, is_instance) = (entry.def.kind, entry.def.is_instance);
        let held = self.hold(entry);
        if is_instance {
            self.instances.push(*self.name(held));
            self.instances_version += 1;
        }
        self.bind(Bound { symbol, word, target: Target::Name(held, kind), form });
        held
    }

    #[inline]
    fn bind(&mut self, bound: Bound<'a>) {
        self.names.push(bound.word, bound);
        let Some(form) = bound.form else { return };
        let count = if matches!(bound.target, Target::Name(_, kind) if kind.overloads()) { usize::MAX } else { 1 };
        for word in form.words().take(count).filter(|&word| word != 0) {
            self.notations.push(Some(word), bound);
        }
    }

    pub(super) fn bind_module(&mut self, prefix: &'a [&'a Word<'a>], symbol: Symbol, module: ModuleEntry) {
        if let Some(&word) = self.word_of.get(&symbol) {
            self.modules.push(Some(word), BoundModule { prefix, module, is_used: self.arena.alloc(Cell::new(false)) });
        }
    }

    /// Makes every instance that a qualified name can reach in `module` a candidate.
    pub(super) fn reach_instances(&mut self, module: &ModuleEntry) {
        for entry in module.contents.instances() {
            self.instances.push(self.flatten(&entry.through(&module.inner)));
            self.instances_version += 1;
        }
    }

    /// Newest first.
    #[inline]
    pub(super) fn targets(&self, word: &Word<'_>) -> impl Iterator<Item = Target> + Clone {
        self.names.chain(word.index).map(|bound| bound.target)
    }

    /// Takes a word's meanings out of scope, for a pragma that declares it anew.
    pub(super) fn forget(&mut self, word: &Word<'_>) {
        self.names.forget(word.index);
    }

    /// The notation of the newest binding of a name.
    pub(super) fn form_of(&self, word: &Word<'_>) -> Option<&'a Form<'a>> {
        self.names.chain(word.index).next()?.form
    }

    pub(super) fn is_var(&self, word: &Word<'_>) -> bool {
        self.names.chain(word.index).next().is_some_and(|bound| matches!(bound.target, Target::Var(_)))
    }

    pub(super) fn all_bound(&self) -> impl Iterator<Item = &Bound<'a>> {
        self.names.stack.iter().map(|(_, _, bound)| bound)
    }

    /// Each with its dotted name, oldest first.
    pub(super) fn all_modules(&self) -> impl Iterator<Item = (String, &ModuleEntry)> {
        self.modules.stack.iter().filter_map(|(word, _, bound)| {
            let words = bound.prefix.iter().chain([&self.words[(*word)? as usize]]);
            Some((words.map(|word| word.text).collect::<Vec<_>>().join("."), &bound.module))
        })
    }

    #[inline]
    pub(super) fn is_notation_word(&self, word: &Word<'_>) -> bool {
        self.notations.heads[word.index as usize] != NONE
    }

    /// The bindings filed under a word of their notation that no variable shadows.
    pub(super) fn notations(&self, word: &Word<'_>) -> impl Iterator<Item = &Bound<'a>> {
        self.notations.chain(word.index).filter(|bound| {
            let newest = bound.word.and_then(|word| self.names.chain(word).next()).map(|newest| newest.target);
            newest == Some(bound.target) || !matches!(newest, Some(Target::Var(_)))
        })
    }

    pub(super) fn has_converter(&self, converter: &Entry) -> bool {
        self.converters.iter().any(|entry| entry.same(converter))
    }

    /// Whether an `open` has brought in a name that a variable in scope also has.
    pub(super) fn hides_variable(&self, word: &Word<'_>) -> bool {
        let is_var = |target| matches!(target, Target::Var(_));
        self.targets(word).position(is_var).is_some_and(|position| position > 0)
    }

    /// The modules bound as exactly this path, which count as used from now on.
    pub(super) fn modules(&self, prefix: &[&Word<'_>], word: &Word<'_>) -> SmallVec<[&ModuleEntry; 2]> {
        let bound = self.modules.chain(word.index);
        let found = bound.filter(|bound| same_words(bound.prefix, prefix));
        found.inspect(|bound| bound.is_used.set(true)).map(|bound| &bound.module).collect()
    }

    #[inline]
    pub(super) fn mark(&self) -> Mark {
        Mark {
            names: self.names.stack.len(),
            notations: self.notations.stack.len(),
            modules: self.modules.stack.len(),
            instances: self.instances.len(),
            opened: self.opened.len(),
            converters: self.converters.len(),
            is_incomplete: self.is_incomplete,
        }
    }

    #[inline]
    pub(super) fn restore(&mut self, mark: Mark) {
        self.names.truncate(mark.names);
        self.notations.truncate(mark.notations);
        self.modules.truncate(mark.modules);
        self.opened.truncate(mark.opened);
        self.converters.truncate(mark.converters);
        self.is_incomplete = mark.is_incomplete;
        if self.instances.len() > mark.instances {
            self.instances.truncate(mark.instances);
            self.instances_version += 1;
        }
    }

    pub(super) fn save(&self, since: Mark) -> Saved<'a> {
        Saved {
            names: self.names.stack[since.names..].iter().map(|&(_, _, bound)| bound).collect(),
            modules: self.modules.stack[since.modules..]
                .iter()
                .map(|(word, _, bound)| (*word, bound.clone()))
                .collect(),
            instances: self.instances[since.instances..].to_vec(),
        }
    }

    pub(super) fn replay(&mut self, saved: Saved<'a>) {
        saved.names.into_iter().for_each(|bound| self.bind(bound));
        saved.modules.into_iter().for_each(|(word, bound)| self.modules.push(word, bound));
        self.instances_version += saved.instances.len() as u32;
        self.instances.extend(saved.instances);
    }
}

impl Form<'_> {
    pub(super) fn words(&self) -> impl Iterator<Item = u32> {
        self.elements.iter().filter_map(|element| if let Element::Word(word) = element { Some(*word) } else { None })
    }
}

pub(super) fn same_words(left: &[&Word<'_>], right: &[&Word<'_>]) -> bool {
    left.iter().map(|word| word.index).eq(right.iter().map(|word| word.index))
}
