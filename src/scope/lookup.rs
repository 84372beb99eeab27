//! What a name or a module name means here.

use std::sync::{Arc, OnceLock};

use rustc_hash::FxHashSet;
use smallvec::SmallVec;

use super::ast::{Name, VarId};
use super::env::{Held, Target};
use super::namespace::{Definition, Entry, Kind, ModuleEntry, Namespace, Via};
use super::owners::LONG;
use super::resolver::Resolver;
use crate::diagnostic::{Fallible, Problem, Span, Warning};
use crate::syntax::concrete::Path;
use crate::syntax::words::Word;

pub(super) type Targets = SmallVec<[Target; 2]>;

pub(super) enum Meaning {
    Var(VarId),
    /// At least one, and several only of a kind that overloads.
    Names(Kind, SmallVec<[Held; 2]>),
    /// Several constructors or fields, by the leader of their run. Only [`Resolver::run`] finds this.
    Run(Kind, Held),
}

impl<'a> Resolver<'a, '_> {
    /// Every module that the words can name. A qualifier may be ambiguous as long as what it qualifies is not.
    pub(super) fn modules_at(&self, path: &[&Word<'a>]) -> SmallVec<[ModuleEntry; 1]> {
        let mut found = SmallVec::<[ModuleEntry; 1]>::new();
        for (position, word) in path.iter().enumerate() {
            let outer = std::mem::take(&mut found);
            let nested = outer.iter().flat_map(|outer| {
                outer.contents.modules.named(word.symbol).map(|inner| inner.module.through(&outer.inner))
            });
            // In the prototype's dialect, `import M args` hides `M`.
            let count = if self.request.options.tog { 1 } else { usize::MAX };
            let bound = self.env.modules(&path[..position], word).take(count).map(|it| self.as_imported(it));
            for module in nested.chain(bound) {
                if !found.iter().any(|other| other.same(&module)) {
                    found.push(module);
                }
            }
        }
        found
    }

    /// The contents of the module, and what they gain when taken out, if the qualifier is one word with one meaning.
    #[inline]
    pub(super) fn simple_qualifier(&self, qualifier: &[&Word<'a>]) -> Option<(&Namespace, &Via)> {
        let [word] = qualifier else { return None };
        let mut modules = self.env.modules(&[], word);
        let module = modules.next().filter(|_| modules.next().is_none())?;
        Some((self.shown_contents(module), &module.inner))
    }

    pub(super) fn module_named(&self, path: &Path<'a>) -> Fallible<ModuleEntry> {
        let words: SmallVec<[&Word<'a>; 4]> = path.modules.iter().copied().chain([path.word]).collect();
        let mut found = self.modules_at(&words);
        match (found.pop(), found.is_empty()) {
            (Some(module), true) => Ok(module),
            (Some(_), false) => {
                Err(Problem::error("ambiguous-module", path.span, format!("`{path}` could mean several modules")))
            }
            (None, _) => Err(self.unknown_module(path)),
        }
    }

    /// All that the name could mean. A variable hides everything bound before it.
    pub(super) fn targets(&mut self, path: &Path<'a>) -> Targets {
        let mut targets = Targets::new();
        if path.modules.is_empty() {
            for leader in self.env.leaders(path.word) {
                self.env.members(leader).for_each(|target| targets.push(target));
                if matches!(leader, Target::Var(_)) {
                    break;
                }
            }
            return targets;
        }
        if path.word.is_constructor_keyword() {
            return self.record_constructors(path);
        }
        let mut entries = SmallVec::<[Entry; 2]>::new();
        let mut search = |contents: &Namespace, inner: &Via| {
            contents.names.named(path.word.symbol).for_each(|item| entries.push(item.entry.through(inner)));
        };
        match self.simple_qualifier(path.modules) {
            Some((contents, inner)) => search(contents, inner),
            None => self.modules_at(path.modules).iter().for_each(|module| search(&module.contents, &module.inner)),
        }
        for entry in entries {
            let kind = entry.def.kind;
            targets.push(Target::Name(self.env.hold(entry), kind));
        }
        targets
    }

    /// The meanings of a word among the kinds that `accept` admits, unless a variable hides them: one for each run.
    #[inline]
    fn leaders_as(&self, word: &Word<'a>, accept: fn(Kind) -> bool) -> impl Iterator<Item = Target> {
        let names = self.env.leaders(word).take_while(|leader| matches!(leader, Target::Name(..)));
        names.filter(move |leader| matches!(*leader, Target::Name(_, kind) if accept(kind)))
    }

    /// Whether a name has a meaning of a kind that `accept` admits.
    pub(super) fn may_mean(&mut self, path: &Path<'a>, accept: fn(Kind) -> bool) -> bool {
        match path.modules {
            [] => self.leaders_as(path.word, accept).next().is_some(),
            _ => self.targets(path).iter().any(|target| matches!(*target, Target::Name(_, kind) if accept(kind))),
        }
    }

    /// The meaning of a leader that has no rival, if the members of its run need not be visited one by one.
    #[inline]
    pub(super) fn run(&self, leader: Target) -> Option<Meaning> {
        let Target::Name(held, kind) = leader else { return None };
        let is_observed = self.env.notes_uses || self.notes.is_some();
        (self.env.leads_run(leader) && !is_observed).then_some(Meaning::Run(kind, held))
    }

    /// What `R.constructor` could mean. `R` is the name of the type here, not of its module.
    fn record_constructors(&mut self, path: &Path<'a>) -> Targets {
        let Some((&word, modules)) = path.modules.split_last() else { return Targets::new() };
        let records = self.targets(&Path { span: path.span, modules, word });
        let constructor = |target| {
            let Target::Name(held, _) = target else { return None };
            let Entry { def, via } = self.env.entry(held).clone();
            let (qname, kind) = (*def.constructor.get()?, Kind::Constructor);
            let def = Arc::new(Definition { qname, kind, notation: None, warning: OnceLock::new(), ..(*def).clone() });
            Some(Target::Name(self.env.hold(Entry { def, via }), kind))
        };
        records.into_iter().filter_map(constructor).collect()
    }

    /// The meaning of a qualified name that is much overloaded, all in one kind that `accept` admits.
    pub(super) fn qualified_run(&mut self, path: &Path<'a>, accept: fn(Kind) -> bool) -> Option<Meaning> {
        let is_long = |(contents, _): (&Namespace, _)| contents.names.named(path.word.symbol).nth(LONG).is_some();
        if path.modules.is_empty() || !self.simple_qualifier(path.modules).is_some_and(is_long) {
            return None;
        }
        let [module] = self.modules_at(path.modules).into_inner().ok()?;
        let is_same =
            |other: &ModuleEntry| Arc::ptr_eq(&other.contents, &module.contents) && other.inner == module.inner;
        let known = self.qualified_runs.get(&path.word.index).and_then(|runs| runs.iter().find(|it| is_same(&it.0)));
        let leader = match known {
            Some(&(_, leader)) => leader,
            None => {
                let all = self.targets(path);
                let Meaning::Names(kind @ (Kind::Constructor | Kind::Field), members) = self.agree(&all)? else {
                    return None;
                };
                let leader = Target::Name(self.env.hold_run(&members)?, kind);
                self.qualified_runs.entry(path.word.index).or_default().push((module, leader));
                leader
            }
        };
        self.run(leader).filter(|run| matches!(*run, Meaning::Run(kind, _) if accept(kind)))
    }

    /// The one meaning of the targets, if there are any.
    pub(super) fn choose(&self, span: Span, name: &dyn std::fmt::Display, all: &[Target]) -> Fallible<Option<Meaning>> {
        self.note_use(span, name, all.iter().copied());
        all.iter().for_each(|&target| self.env.mark_used(target));
        match self.agree(all) {
            None if !all.is_empty() => Err(self.ambiguous(span, name, all)),
            meaning => Ok(meaning),
        }
    }

    /// `None` if there is no target, or they are ambiguous.
    #[inline]
    fn agree(&self, all: &[Target]) -> Option<Meaning> {
        let kind = match *all {
            [] => return None,
            [Target::Var(var), ..] => return Some(Meaning::Var(var)),
            [Target::Name(held, kind)] => return Some(Meaning::Names(kind, SmallVec::from_buf_and_len([held; 2], 1))),
            [Target::Name(_, kind), ..] => kind,
        };
        let (mut distinct, mut definitions) = (SmallVec::<[Held; 2]>::new(), FxHashSet::default());
        for target in all.iter().rev() {
            match *target {
                Target::Name(held, other) if other == kind => {
                    // The set only spares a much overloaded name the search.
                    let entry = self.env.entry(held);
                    let is_new = all.len() > 8 && definitions.insert(entry.def.qname);
                    if is_new || !distinct.iter().any(|&seen| self.env.entry(seen).same(entry)) {
                        distinct.push(held);
                    }
                }
                _ => return None,
            }
        }
        (distinct.len() == 1 || kind.overloads()).then_some(Meaning::Names(kind, distinct))
    }

    pub(super) fn lookup(&mut self, path: &Path<'a>) -> Fallible<Option<Meaning>> {
        let targets = self.targets(path);
        self.choose(path.span, path, &targets)
    }

    pub(super) fn meaning(&mut self, path: &Path<'a>) -> Fallible<Meaning> {
        self.lookup(path)?.ok_or_else(|| self.unknown_name(path))
    }

    /// The meaning among the kinds that `accept` admits, unless a variable hides them.
    pub(super) fn lookup_as(&mut self, path: &Path<'a>, accept: fn(Kind) -> bool) -> Fallible<Option<Meaning>> {
        if path.modules.is_empty() {
            let mut leaders = self.leaders_as(path.word, accept);
            match (leaders.next(), leaders.next()) {
                (None, _) if self.notes.is_none() => return Ok(None),
                (Some(only), None) if let Some(run) = self.run(only) => return Ok(Some(run)),
                (Some(only), None) if !self.env.leads_run(only) => return self.choose(path.span, path, &[only]),
                _ => {}
            }
        }
        if let Some(run) = self.qualified_run(path, accept) {
            return Ok(Some(run));
        }
        let mut targets = self.targets(path);
        targets.retain(|target| matches!(*target, Target::Name(_, kind) if accept(kind)));
        self.choose(path.span, path, &targets)
    }

    /// The kind of a meaning that is no variable, and its names for the checker.
    #[inline]
    pub(super) fn names_meant(&mut self, span: Span, meaning: &Meaning) -> Option<(Kind, &'a [Name<'a>])> {
        match *meaning {
            Meaning::Var(_) => None,
            Meaning::Names(kind, ref all) => Some((kind, self.names_of(span, kind, all))),
            Meaning::Run(kind, leader) => Some((kind, self.env.names_of_run(leader))),
        }
    }

    /// The name for the checker, of what has one meaning.
    #[inline]
    pub(super) fn name_of(&mut self, span: Span, kind: Kind, held: Held) -> &'a Name<'a> {
        let name = self.env.name(held);
        self.env.mark_used(Target::Name(held, kind));
        self.warn_on_usage(span, held);
        if let Some(displayed) = &mut self.context.displayed {
            displayed.names.push(*name);
        }
        name
    }

    /// The names for the checker. A constructor is the same through whatever application it is reached.
    pub(super) fn names_of(&mut self, span: Span, kind: Kind, all: &[Held]) -> &'a [Name<'a>] {
        if let [held] = *all {
            return std::slice::from_ref(self.name_of(span, kind, held));
        }
        let has_applied = all.iter().any(|&held| !self.env.entry(held).via.is_empty());
        let mut names = SmallVec::<[Name<'a>; 4]>::new();
        for name in all.iter().map(|&held| self.env.name(held)) {
            if kind != Kind::Constructor || !has_applied || !names.contains(name) {
                names.push(*name);
            }
        }
        self.arena.alloc_slice_copy(&names)
    }

    #[inline]
    pub(super) fn warn_on_usage(&mut self, span: Span, held: Held) {
        let entry = self.env.entry(held);
        let own = entry.def.warning.get().filter(|_| entry.via.is_empty());
        if own.is_none() && self.ambient.warnings.is_empty() {
            return;
        }
        if let Some(message) = own.or_else(|| self.ambient.warning(self.env.name(held))) {
            self.problems.push(*Problem::warning(Warning::UserWarning, span, &**message));
        }
    }
}
