//! The names in scope at one point of a file: a stack of bindings, threaded by word.
//!
//! Only what the file could mention is ever bound, so opening a large module costs one test for each of its names.

mod lexicon;
mod runs;
mod threaded;
mod uses;

use std::cell::Cell;
use std::ops::Range;

use self::lexicon::Lexicon;
use self::threaded::Threaded;
use super::ast::{Assoc, Instances, Name, VarId};
use super::namespace::{Definition, Entry, Item, Kind, ModuleEntry};
use super::notation::{Element, Notation, Parameter};
use crate::syntax::symbol::Symbol;
use crate::syntax::words::Word;
use bumpalo::Bump;
use rustc_hash::FxHashMap;

/// An [`Entry`] that this file has met.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) struct Held(u32);

struct Holding<'a> {
    entry: Entry,
    name: Cell<Option<&'a Name<'a>>>,
    /// The member before it, if it is in a [run](runs).
    earlier: Option<Held>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Target {
    Var(VarId),
    Name(Held, Kind),
}

impl Target {
    #[inline]
    pub(super) fn overloads(self) -> bool {
        matches!(self, Target::Name(_, kind) if kind.overloads())
    }
}

/// A notation, in this file's words.
#[derive(Clone, Copy, Debug, PartialEq)]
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
    word: &'a Word<'a>,
    module: ModuleEntry,
    is_used: &'a Cell<bool>,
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
    modules: Vec<BoundModule<'a>>,
    instances: Vec<Name<'a>>,
}

pub(super) struct Env<'a> {
    arena: &'a Bump,
    pub(super) words: &'a [&'a Word<'a>],
    lexicon: Lexicon,
    held: Vec<Holding<'a>>,
    lists: runs::Lists<'a>,
    /// For each of `held`, whether a name has meant it. Empty unless `notes_uses`.
    used: Vec<Cell<bool>>,
    /// Whether unused imports are looked for. Each `open` then has bindings of its own, in no run and under the first
    /// words of their notations, so that a use is credited to the newest.
    pub(super) notes_uses: bool,
    /// The stretches of `held` with `variable`s that a `let` has opened.
    let_opened: Vec<Range<u32>>,
    names: Threaded<Bound<'a>>,
    /// Each binding with a notation, under one of its words; one that can head a pattern, under all of them.
    /// One without words is under `_`.
    notations: Threaded<Bound<'a>>,
    modules: Threaded<BoundModule<'a>>,
    instances: Vec<Name<'a>>,
    /// For each of the first of `instances`, the list of those up to it, without repeats.
    distinct: Vec<Instances<'a>>,
    /// Where an instance first is among `instances`, unless that has been taken out of scope since.
    first_places: FxHashMap<Name<'a>, u32>,
    /// What has been opened whole, for suggestions and goals.
    pub(super) opened: Vec<ModuleEntry>,
    opened_kept: usize,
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
            lexicon: Lexicon::new(words),
            lists: runs::Lists::default(),
            held: Vec::with_capacity(words.len()),
            used: Vec::new(),
            notes_uses,
            let_opened: Vec::new(),
            names: Threaded::new(words.len(), words.len()),
            notations: Threaded::new(words.len(), words.len() / 4),
            modules: Threaded::new(2 * words.len(), words.len() / 4),
            instances: Vec::new(),
            distinct: Vec::new(),
            first_places: FxHashMap::default(),
            opened: Vec::new(),
            opened_kept: 0,
            converters: Vec::new(),
            is_incomplete: false,
        }
    }

    #[inline]
    pub(super) fn word(&self, symbol: Symbol) -> Option<&'a Word<'a>> {
        self.lexicon.index(symbol).map(|index| self.words[index as usize])
    }

    #[inline(always)]
    pub(super) fn spells(&self, symbol: Symbol) -> bool {
        self.lexicon.index(symbol).is_some()
    }

    /// Whether the item could matter to this file.
    #[inline(always)]
    pub(super) fn wants(&self, item: &Item) -> bool {
        self.spells(item.key) || item.is_instance || (item.has_notation && self.spells(item.symbol))
    }

    pub(super) fn hold(&mut self, entry: Entry) -> Held {
        self.hold_after(entry, None)
    }

    #[inline]
    fn hold_after(&mut self, entry: Entry, earlier: Option<Held>) -> Held {
        self.held.push(Holding { entry, name: Cell::new(None), earlier });
        if self.notes_uses {
            self.used.push(Cell::default());
        }
        Held(self.held.len() as u32 - 1)
    }

    /// Notes that a `let` has opened the names that were bound after the mark.
    pub(super) fn note_let_opened(&mut self, mark: Mark) {
        let first = self.names.since(mark.names).find_map(|bound| match bound.target {
            Target::Name(held, Kind::Variable) => Some(held.0),
            _ => None,
        });
        self.let_opened.extend(first.map(|first| first..self.held.len() as u32));
    }

    pub(super) fn is_let_opened(&self, target: Target) -> bool {
        let Target::Name(Held(held), _) = target else { return false };
        let range = self.let_opened.get(self.let_opened.partition_point(|range| range.end <= held));
        range.is_some_and(|range| range.contains(&held))
    }

    #[inline]
    pub(super) fn entry(&self, held: Held) -> &Entry {
        &self.held[held.0 as usize].entry
    }

    pub(super) fn same(&self, left: Target, right: Target) -> bool {
        match (left, right) {
            (Target::Name(left, _), Target::Name(right, _)) => self.entry(left).same(self.entry(right)),
            _ => left == right,
        }
    }

    #[inline]
    pub(super) fn def(&self, held: Held) -> &Definition {
        &self.entry(held).def
    }

    #[inline]
    pub(super) fn name(&self, held: Held) -> &'a Name<'a> {
        let held = &self.held[held.0 as usize];
        held.name.get().unwrap_or_else(|| self.first_name(held))
    }

    #[inline(never)]
    fn first_name(&self, Holding { entry, name: cache, .. }: &Holding<'a>) -> &'a Name<'a> {
        let name = self.arena.alloc(Name { def: entry.def.qname, via: entry.via.steps(self.arena) });
        cache.set(Some(name));
        name
    }

    /// The notation in this file's words. One that the file never spells becomes a word that matches nothing.
    pub(super) fn form(&self, notation: &Notation, fixity: Option<(Assoc, f64)>) -> &'a Form<'a> {
        let elements = self.arena.alloc_slice_fill_iter(notation.elements.iter().map(|element| match *element {
            Element::Word(symbol) => Element::Word(self.lexicon.index(symbol).unwrap_or(0)),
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
        self.bind_entry(symbol, self.lexicon.index(symbol), entry)
    }

    /// Binds an item if it could matter to this file.
    pub(super) fn bind_item(&mut self, item: Item) {
        let word = self.lexicon.index(item.symbol);
        if word.is_some() || self.wants(&item) {
            self.bind_entry(item.symbol, word, item.entry);
        }
    }

    /// `word` is the symbol's, if the file spells it.
    pub(super) fn bind_entry(&mut self, symbol: Symbol, word: Option<u32>, entry: Entry) -> Held {
        let word = word.filter(|_| symbol != Symbol::UNDERSCORE);
        let newest = word.and_then(|word| self.names.chain(word).next());
        if let Some(Target::Name(held, _)) = newest.map(|bound| bound.target)
            && self.entry(held).same(&entry)
            && !self.notes_uses
        {
            return held;
        }
        let form = entry.def.notation.as_ref().map(|notation| self.form(notation, entry.def.fixity));
        let (kind, is_instance) = (entry.def.kind, entry.def.is_instance);
        // A name that the file does not spell is found by its notation alone.
        let first_word = || self.notations.chain(form?.words().next()?).next().filter(|it| it.symbol == symbol);
        let earlier = Env::run_before(if word.is_some() { newest } else { first_word() }, kind, form);
        let held = self.hold_after(entry, earlier.filter(|_| !self.notes_uses));
        if is_instance {
            self.instances.push(*self.name(held));
        }
        self.bind(Bound { symbol, word, target: Target::Name(held, kind), form });
        held
    }

    #[inline]
    fn bind(&mut self, bound: Bound<'a>) {
        let earlier = self.earlier(bound.target);
        let replaces = |other: &Bound<'a>| Some(other.target) == earlier;
        self.names.push(bound.word, bound, replaces);
        let Some(form) = bound.form else { return };
        let Some(first) = form.words().next() else { return self.notations.push(Some(0), bound, replaces) };
        if !bound.target.overloads() {
            // Many notations may start alike, so a word that no other name has is preferred.
            let is_free = |word| self.notations.chain(word).next().is_none_or(|other| other.symbol == bound.symbol);
            let own = form.words().find(|&word| word != 0 && is_free(word));
            let word = own.filter(|_| first != 0 && !self.notes_uses).unwrap_or(first);
            return self.notations.push(Some(word).filter(|&word| word != 0), bound, replaces);
        }
        for word in form.words().filter(|&word| word != 0) {
            if self.notations.chain(word).next().is_none_or(|newest| newest.target != bound.target) {
                self.notations.push(Some(word), bound, replaces);
            }
        }
    }

    pub(super) fn bind_module(&mut self, prefix: &'a [&'a Word<'a>], symbol: Symbol, module: ModuleEntry) {
        if let Some(word) = self.word(symbol) {
            self.push_module(BoundModule { prefix, word, module, is_used: self.arena.alloc(Cell::new(false)) });
        }
    }

    fn push_module(&mut self, bound: BoundModule<'a>) {
        self.modules.push(Some(self.module_key(bound.prefix, bound.word)), bound, |_| false);
    }

    /// A word has a chain of its own. Dotted names are spread over as many more.
    #[inline]
    fn module_key(&self, prefix: &[&Word<'_>], word: &Word<'_>) -> u32 {
        let mix = |hash: u32, word: &&Word<'_>| (hash.wrapping_mul(0x9E37_79B9).rotate_left(15)) ^ word.index;
        let count = self.words.len() as u32;
        if prefix.is_empty() { word.index } else { count + prefix.iter().fold(word.index, mix) % count }
    }

    /// Makes every instance that a qualified name can reach in `module` a candidate.
    pub(super) fn reach_instances(&mut self, module: &ModuleEntry) {
        for entry in module.contents.instances() {
            self.instances.push(Name { def: entry.def.qname, via: entry.via.then(&module.inner).steps(self.arena) });
        }
    }

    #[inline]
    pub(super) fn distinct_instances(&mut self) -> Instances<'a> {
        let mut list = self.distinct.last().copied().unwrap_or_default();
        while let Some(&name) = self.instances.get(self.distinct.len()) {
            let place = self.distinct.len() as u32;
            let first = self.first_places.entry(name).or_insert(place);
            if *first >= place || self.instances[*first as usize] != name {
                (*first, list) = (place, list.then(name, self.arena));
            }
            self.distinct.push(list);
        }
        list
    }

    /// What a word means, newest first, with one target for each [run](runs).
    #[inline]
    pub(super) fn leaders(&self, word: &Word<'_>) -> impl Iterator<Item = Target> + Clone {
        self.names.chain(word.index).map(|bound| bound.target)
    }

    /// Newest first.
    pub(super) fn targets(&self, word: &Word<'_>) -> impl Iterator<Item = Target> + Clone {
        self.leaders(word).flat_map(|leader| self.members(leader))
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

    /// How many bindings of names, of modules and of opened modules have stayed since this was last asked.
    pub(super) fn take_kept(&mut self) -> [usize; 3] {
        let opened = std::mem::replace(&mut self.opened_kept, self.opened.len());
        [self.names.take_kept(), self.modules.take_kept(), opened]
    }

    /// Oldest first, without the first `skipped`.
    pub(super) fn bound_after(&self, skipped: usize) -> impl Iterator<Item = &Bound<'a>> {
        self.names.since(skipped)
    }

    /// Each with its dotted name, oldest first, without the first `skipped`.
    pub(super) fn modules_after(&self, skipped: usize) -> impl Iterator<Item = (String, &ModuleEntry)> {
        self.modules.since(skipped).map(|bound| {
            let words = bound.prefix.iter().chain([&bound.word]);
            (words.map(|word| word.text).collect::<Vec<_>>().join("."), &bound.module)
        })
    }

    #[inline]
    pub(super) fn is_notation_word(&self, word: &Word<'_>) -> bool {
        self.notations.has(word.index)
    }

    /// The bindings filed under a word of their notation that no variable shadows, with one for each [run](runs).
    #[inline]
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
        self.leaders(word).position(is_var).is_some_and(|position| position > 0)
    }

    /// The modules bound as exactly this path. Each counts as used once it is reached.
    #[inline]
    pub(super) fn modules(&self, prefix: &[&Word<'_>], word: &Word<'_>) -> impl Iterator<Item = &ModuleEntry> {
        let bound = self.modules.chain(self.module_key(prefix, word));
        let found = bound.filter(move |bound| bound.word.index == word.index && same_words(bound.prefix, prefix));
        found.inspect(|bound| bound.is_used.set(true)).map(|bound| &bound.module)
    }

    #[inline]
    pub(super) fn mark(&self) -> Mark {
        Mark {
            names: self.names.len(),
            notations: self.notations.len(),
            modules: self.modules.len(),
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
        self.opened_kept = self.opened_kept.min(mark.opened);
        self.converters.truncate(mark.converters);
        self.is_incomplete = mark.is_incomplete;
        self.instances.truncate(mark.instances);
        self.distinct.truncate(mark.instances);
    }

    pub(super) fn save(&self, since: Mark) -> Saved<'a> {
        Saved {
            names: self.names.since(since.names).copied().collect(),
            modules: self.modules.since(since.modules).cloned().collect(),
            instances: self.instances[since.instances..].to_vec(),
        }
    }

    pub(super) fn replay(&mut self, saved: Saved<'a>) {
        saved.names.into_iter().for_each(|bound| self.bind(bound));
        saved.modules.into_iter().for_each(|bound| self.push_module(bound));
        self.instances.extend(saved.instances);
    }
}

impl Form<'_> {
    #[inline]
    pub(super) fn words(&self) -> impl Iterator<Item = u32> {
        self.elements.iter().filter_map(|element| if let Element::Word(word) = element { Some(*word) } else { None })
    }
}

pub(super) fn same_words(left: &[&Word<'_>], right: &[&Word<'_>]) -> bool {
    left.len() == right.len() && left.iter().zip(right).all(|(this, that)| this.index == that.index)
}
