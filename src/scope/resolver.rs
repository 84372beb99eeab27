//! The state of resolving one file: the modules being defined, fresh names, and what the checker has been told.

use std::cell::RefCell;
use std::sync::{Arc, OnceLock};

use bumpalo::Bump;
use rustc_hash::{FxHashMap, FxHashSet};

use super::ast::*;
use super::candidates::Candidates;
use super::directive::Selection;
use super::env::{Env, Held, Saved, Target};
use super::fixity::Fixities;
use super::group::BlockPragmas;
use super::index::Notes;
use super::interface::{Ambient, Interface};
use super::item::{Id, Marks};
use super::mixfix::{Chart, Rule};
use super::namespace::{Definition, Entry, Item, Kind, ModuleEntry, Namespace, Sort, Via};
use super::openings::Pending;
use super::reach::Reach;
use super::snippets::Reading;
use super::template::Template;
use super::{Request, Resolved, Scopes};
use crate::diagnostic::{Class, Fallible, Problem, Span, Warning};
use crate::syntax::concrete as c;
use crate::syntax::lint::Lint;
use crate::syntax::symbol::Symbol;
use crate::syntax::words::Word;
use crate::term::attribute::NameSet;
use crate::term::modality::Quantity;

/// The code of a problem that an earlier one explains.
pub(super) const FOLLOW_ON: &str = "follow-on";

/// A module whose body is being resolved.
pub(super) struct Frame {
    pub(super) section: SectionId,
    /// The nearest module with a name: this one, or one around it.
    pub(super) named: SectionId,
    pub(super) path: Symbol,
    /// `None` if nothing outside can refer to it.
    pub(super) exports: Option<Namespace>,
    /// In a record's module.
    pub(super) fields: Option<Vec<Field>>,
    pub(super) quantity: Quantity,
}

/// The `opaque` block being resolved.
pub(super) struct Opaque<'a> {
    /// The module that it stands in.
    pub(super) section: SectionId,
    pub(super) unfolds: NameSet<'a>,
    pub(super) shared: Arc<[QName]>,
    /// Numbers set aside for its names, which `unfolds` has to list before they are declared.
    pub(super) reserved: std::ops::Range<u32>,
    /// Whether we are in a module in a `where` block, where types are inferred as outside.
    pub(super) is_in_local_module: bool,
}

/// A signature that waits for its definition.
pub(super) struct Declared<'a> {
    pub(super) held: Held,
    pub(super) marks: Marks,
    /// For a type: the variables that generalisation bound, and those that its telescope bound.
    pub(super) generalized: Saved<'a>,
    pub(super) parameters: Saved<'a>,
}

/// What an expression may contain, which depends on where it stands.
#[derive(Default)]
pub(super) struct Context<'a> {
    /// Where `variable`s are generalised: the mentions so far, each with its offset.
    pub(super) mentioned: Option<Vec<(u32, Name<'a>, &'a Word<'a>)>>,
    pub(super) in_dot_pattern: bool,
    /// On the right of a `DISPLAY` pragma: what it has mentioned so far.
    pub(super) displayed: Option<super::display::Shown<'a>>,
}

pub(super) struct Resolver<'a, 'r> {
    pub(super) arena: &'a Bump,
    pub(super) request: &'r Request<'r>,
    pub(super) env: Env<'a>,
    /// What the parsing of one row needs, kept for the next.
    pub(super) candidates: Candidates<'a>,
    pub(super) rules: Vec<Rule<'a>>,
    pub(super) chart: Chart,
    pub(super) problems: Vec<Problem>,
    pub(super) has_unsafe_pragma: bool,

    pub(super) frame: Frame,
    pub(super) mentions: c::Mentions<'a>,
    /// An `open` that is made now holds no further than this.
    pub(super) extent: Span,
    /// By the address of a module's contents, and the number of conversions of literals so far.
    pub(super) unnamed_parts: FxHashMap<(*const Namespace, usize), Selection>,
    /// For each word, the run that it stands for in each module where it is much overloaded.
    pub(super) qualified_runs: FxHashMap<u32, Vec<(ModuleEntry, Target)>>,
    /// See [`c::File::skipped`].
    pub(super) skipped: &'a [Span],
    pub(super) appended: &'a [Result<c::Expr<'a>, &'a str>],
    /// One for each of those.
    pub(super) readings: Vec<Reading<'a>>,
    pub(super) plenty: FxHashMap<u32, Span>,
    pub(super) fixities: Fixities<'a>,
    pub(super) declared: FxHashMap<Id, Declared<'a>>,
    pub(super) is_abstract: bool,
    /// Whether the function being defined is private, as its named `where` modules then are.
    pub(super) is_private: bool,
    pub(super) block_pragmas: BlockPragmas,
    /// What the `BUILTIN` pragmas of this file have bound so far, apart from constructors.
    pub(super) builtin_types: Vec<(&'a str, QName)>,
    pub(super) opaque: Option<Opaque<'a>>,
    /// The number after the last that was set aside for an `opaque` block.
    pub(super) opaque_end: u32,
    pub(super) context: Context<'a>,
    /// The instances that the checker takes to be in scope, unless that is not known.
    pub(super) announced: Option<Instances<'a>>,
    /// Named `where` modules, which enter the scope when their clause has left it.
    pub(super) where_modules: Vec<(c::Name<'a>, ModuleEntry)>,
    /// The applications made by a `let`.
    pub(super) let_sections: FxHashSet<SectionId>,
    /// The names that each name's `DISPLAY` pragmas in this file show.
    pub(super) display_forms: FxHashMap<Name<'a>, Vec<Name<'a>>>,
    /// What the `import`s so far show of each file's module.
    pub(super) imported: FxHashMap<FileId, Arc<Namespace>>,

    pub(super) reach: Reach,
    pub(super) openings: Vec<Pending<'a>>,
    pub(super) ambient: Ambient,
    pub(super) import_warning: Option<String>,
    pub(super) names: Vec<NameInfo>,
    pub(super) scopes: Arc<Scopes>,
    /// Present if an editor wants an index.
    pub(super) notes: Option<RefCell<Notes>>,
    sections: u32,
    pub(super) variables: u32,
}

impl<'a, 'r> Resolver<'a, 'r> {
    pub(super) fn new(file: &c::File<'a>, request: &'r Request<'r>, arena: &'a Bump) -> Resolver<'a, 'r> {
        let section = SectionId { file: request.id, index: 0 };
        let mut problems = Vec::new();
        Lint { warnings: &request.options.warnings, problems: &mut problems, is_local: false }.preamble(file.preamble);
        Resolver {
            arena,
            request,
            env: Env::new(arena, file.words, request.options.warnings.has(Warning::UnusedImports)),
            candidates: Candidates::default(),
            rules: Vec::new(),
            chart: Chart::new(),
            has_unsafe_pragma: false,
            problems,
            frame: Frame {
                section,
                named: section,
                path: Symbol::new(request.name),
                exports: None,
                fields: None,
                quantity: Quantity::Plenty,
            },
            extent: Span { start: 0, end: u32::MAX },
            unnamed_parts: FxHashMap::default(),
            qualified_runs: FxHashMap::default(),
            mentions: file.mentions,
            skipped: file.skipped,
            appended: file.appended,
            readings: request.snippets.iter().map(Reading::new).collect(),
            plenty: FxHashMap::default(),
            fixities: Fixities::new(file.words[0]),
            declared: FxHashMap::default(),
            is_abstract: false,
            is_private: false,
            block_pragmas: BlockPragmas::Count,
            builtin_types: Vec::new(),
            opaque: None,
            opaque_end: 0,
            context: Context::default(),
            announced: Some(Instances::default()),
            where_modules: Vec::new(),
            let_sections: FxHashSet::default(),
            display_forms: FxHashMap::default(),
            imported: FxHashMap::default(),
            reach: Reach::default(),
            openings: Vec::new(),
            ambient: Ambient::default(),
            import_warning: None,
            names: Vec::new(),
            scopes: Arc::default(),
            notes: None,
            sections: 1,
            variables: 0,
        }
    }

    pub(super) fn finish(mut self, incomplete_from: Option<u32>) -> Resolved {
        // Dropped only in favour of another, so that a file with a hole in its scope is never accepted.
        let explains = |problem: &Problem| problem.class != Class::Warning && problem.code != FOLLOW_ON;
        if self.request.has_failed_import || self.problems.iter().any(explains) {
            self.problems.retain(|problem| problem.code != FOLLOW_ON);
        }
        // What precedes a record's last field is resolved twice, and so is a left-hand side with dot patterns.
        self.problems.sort_by_key(|problem| (problem.span.start, problem.code));
        self.problems.dedup_by_key(|problem| (problem.span.start, problem.code));
        let unsupported = self.problems.iter().filter(|problem| problem.class == Class::Unsupported);
        let lost = incomplete_from.filter(|_| self.has_failed_since(0));
        let horizon = unsupported.map(|problem| problem.span.start).chain(lost).min();
        let contents = Arc::new(self.frame.exports.take().unwrap_or_default());
        let module = ModuleEntry { is_file: true, ..ModuleEntry::new(self.frame.section, contents) };
        Resolved {
            openings: self.finish_openings(),
            names: self.names,
            interface: Interface { module, ambient: self.ambient, warning: self.import_warning },
            horizon,
            problems: self.problems,
        }
    }

    #[cold]
    pub(super) fn record_scope(&mut self, hole: Span) {
        Arc::get_mut(&mut self.scopes).expect("no one reads the scopes during a step").record(hole, &mut self.env);
    }

    #[cold]
    pub(super) fn report(&mut self, problem: Problem) {
        self.problems.push(problem);
    }

    pub(super) fn error(&mut self, code: &'static str, span: Span, message: impl Into<String>) {
        self.report(*Problem::error(code, span, message));
    }

    #[inline]
    pub(super) fn reported<T>(&mut self, result: Fallible<T>) -> Option<T> {
        result.map_err(|problem| self.report(*problem)).ok()
    }

    #[inline]
    pub(super) fn alloc<T: Copy>(&self, value: T) -> &'a T {
        self.arena.alloc(value)
    }

    #[inline]
    pub(super) fn slice<T: Copy>(&self, values: &[T]) -> &'a [T] {
        self.arena.alloc_slice_copy(values)
    }

    #[inline]
    pub(super) fn fresh_var(&mut self) -> VarId {
        self.variables += 1;
        VarId(self.variables - 1)
    }

    pub(super) fn fresh_section(&mut self) -> SectionId {
        self.sections += 1;
        SectionId { file: self.request.id, index: self.sections - 1 }
    }

    pub(super) fn fresh_name(&mut self, name: Symbol, span: Span, fixity: Option<(Assoc, f64)>) -> QName {
        let info = NameInfo { name, module: self.frame.path, span, fixity, is_instance: false };
        let index = match self.opaque.as_mut().and_then(|opaque| opaque.reserved.next()) {
            Some(index) => {
                self.names[index as usize] = info;
                index
            }
            None => {
                self.names.push(info);
                self.names.len() as u32 - 1
            }
        };
        QName { file: self.request.id, index }
    }

    /// Runs `inner`, and forgets what it bound.
    #[inline]
    pub(super) fn scoped<T>(&mut self, inner: impl FnOnce(&mut Self) -> T) -> T {
        let (mark, announced) = (self.env.mark(), self.announced);
        let result = inner(self);
        self.env.restore(mark);
        self.announced = announced;
        result
    }

    /// The instances in scope, if they are not what the checker was last told.
    #[inline]
    pub(super) fn changed_instances(&mut self) -> Option<Instances<'a>> {
        let instances = self.env.distinct_instances();
        (self.announced.replace(instances) != Some(instances)).then_some(instances)
    }

    pub(super) fn sealing(&self) -> Sealing<'a> {
        let opaque = self.opaque.as_ref().map(|opaque| opaque.unfolds);
        Sealing { abstract_in: self.is_abstract.then_some(self.frame.named), opaque }
    }

    /// Declares a name in the current module.
    pub(super) fn define(&mut self, name: c::Name<'a>, kind: Kind, marks: Marks, template: Option<Template>) -> Held {
        let (word, fixity) = (name.word, self.fixities.fixity(name.word));
        let def = Definition {
            qname: self.fresh_name(word.symbol, name.span, fixity),
            kind,
            is_instance: marks.is_instance,
            home: self.frame.path,
            fixity,
            notation: self.fixities.notation(word),
            template: template.map(Arc::new),
            warning: OnceLock::new(),
            constructor: OnceLock::new(),
            unfolds: self.opaque.as_ref().map(|opaque| opaque.shared.clone()),
        };
        self.note_definition(name, kind, def.qname);
        self.names[def.qname.index as usize].is_instance = marks.is_instance && kind != Kind::Field;
        let entry = Entry { def: Arc::new(def), via: Via::default() };
        let clashes =
            |target: &Target| !(kind.overloads() && matches!(*target, Target::Name(_, other) if other == kind));
        let has_levels =
            |target: &Target| matches!(target, Target::Name(_, Kind::Sort(sort)) if *sort != Sort::LevelUniv);
        let clash =
            self.env.leaders(word).find(clashes).or_else(|| self.env.leaders(word.base?).next().filter(has_levels));
        if let Some(other) = clash {
            let problem =
                Problem::error("clashing-definition", name.span, format!("`{}` is already in scope", word.text));
            self.report(*problem.note(format!("it is {}", self.describe(other))));
            return self.env.hold(entry);
        }
        // What has no name is private, which matters for an instance.
        if let Some(exports) = self.frame.exports.as_mut().filter(|_| !marks.is_private && !word.is_underscore()) {
            exports.declare(Item::new(word.symbol, entry.clone()));
        }
        self.env.bind_entry(word.symbol, Some(word.index), entry)
    }

    pub(super) fn define_qname(&mut self, name: c::Name<'a>, kind: Kind, marks: Marks) -> QName {
        let held = self.define(name, kind, marks, None);
        self.env.def(held).qname
    }

    /// Notes that names may be missing from here on, so that their uses are not reported as well.
    pub(super) fn mark_incomplete(&mut self) {
        self.env.is_incomplete = true;
        if let Some(exports) = &mut self.frame.exports {
            exports.is_incomplete = true;
        }
    }
}
