//! What an editor asks of a session whose last run was complete.

use std::path::{Path, PathBuf};

use rustc_hash::FxHashSet;

use super::{Kept, Session};
use crate::diagnostic::Span;
use crate::driver::library::Catalogue;
use crate::driver::pipeline::{Checked, Pipeline};
use crate::driver::search::Location;
use crate::driver::unit::Unit;
use crate::driver::{Config, ModuleReport, Status};
use crate::elab::{Answer, Question};
use crate::limits::memory::Room;
use crate::scope::ast::{FileId, QName};
use crate::scope::{Index, Scopes};
use crate::stats::Detail;
use crate::syntax::{self, literate};
use crate::term::definition::Definition;

/// One module of a session.
#[derive(Clone, Copy)]
pub(crate) struct Module<'s> {
    session: &'s Session,
    unit: &'s Unit,
    kept: &'s Kept,
}

impl Session {
    fn module_of<'s>(&'s self, unit: &'s Unit) -> Option<Module<'s>> {
        Some(Module { session: self, unit, kept: self.kept.get(&unit.id)? })
    }

    /// Each comes after its imports.
    pub(crate) fn modules(&self) -> impl Iterator<Item = Module<'_>> {
        self.graph.units.iter().filter_map(|unit| self.module_of(unit))
    }

    pub(crate) fn module_at(&self, path: &Path) -> Option<Module<'_>> {
        self.module_of(&self.graph.units[self.place_of(path)?])
    }

    fn pipeline(&self) -> Pipeline<'_> {
        Pipeline { graph: &self.graph, config: &self.config, published: &self.published }
    }
}

impl<'s> Module<'s> {
    pub(crate) fn id(self) -> FileId {
        self.unit.id
    }

    /// A builtin module has none.
    pub(crate) fn path(self) -> Option<&'s Path> {
        if let Location::File(path) = &self.unit.location { Some(path) } else { None }
    }

    /// The other may be of another session.
    pub(crate) fn is_same_file(self, other: Module<'_>) -> bool {
        self.unit.location == other.unit.location
    }

    /// Spans are offsets into this.
    pub(crate) fn text(self) -> &'s str {
        &self.unit.text
    }

    /// The text without the prose of a literate file, at the same offsets.
    pub(crate) fn code(self) -> std::borrow::Cow<'s, str> {
        literate::code(&self.unit.text, self.unit.format)
    }

    pub(crate) fn report(self) -> &'s ModuleReport {
        &self.kept.report
    }

    /// Another module of the session.
    pub(crate) fn other(self, id: FileId) -> Option<Module<'s>> {
        self.session.module_of(self.session.graph.units.iter().find(|unit| unit.id == id)?)
    }

    fn imports(self) -> impl Iterator<Item = Module<'s>> {
        self.unit.imports.iter().filter_map(move |at| self.session.module_of(&self.session.graph.units[at.0 as usize]))
    }

    /// This module, and all that import it however indirectly.
    pub(crate) fn dependants(self) -> impl Iterator<Item = Module<'s>> {
        let mut found = FxHashSet::default();
        self.session.modules().filter(move |module| {
            (module.id() == self.id() || module.imports().any(|import| found.contains(&import.id())))
                && found.insert(module.id())
        })
    }

    /// The imports that are not accepted, each with the place of its name.
    pub(crate) fn failed_imports(self) -> Vec<(Span, Module<'s>)> {
        let failed = self.imports().filter(|import| import.report().status != Status::Ok);
        let place = |import: Module<'s>| {
            let mentions = syntax::scan(&self.code()).imports;
            Some((mentions.iter().find(|mention| mention.text == import.unit.name)?.span, import))
        };
        failed.filter_map(place).collect()
    }

    /// What the type checker has made of a name.
    pub(crate) fn definition(self, name: QName) -> Option<&'s Definition> {
        self.session.published.library.definition(name)
    }

    pub(crate) fn index(self) -> &'s Index {
        self.kept.index.get_or_init(|| self.session.pipeline().index(self.unit).0)
    }

    fn with_text(self, text: String) -> Unit {
        Unit { text: text.into(), ..self.unit.clone() }
    }

    /// The scopes at the holes of another text with the same imports.
    pub(crate) fn scopes_in(self, text: String) -> std::sync::Arc<Scopes> {
        self.session.pipeline().index(&self.with_text(text)).1
    }

    /// Checks another text with the same imports in the module's stead. Nothing is kept.
    pub(crate) fn probe(self, text: String, question: Option<Question>) -> (ModuleReport, Answer) {
        let checked = check_aside(self.session.pipeline(), &self.with_text(text), question);
        (checked.report, checked.answer)
    }

    pub(crate) fn ask(self, question: Question) -> Answer {
        check_aside(self.session.pipeline(), self.unit, Some(question)).answer
    }

    /// Checks the module again, with the figures that a profile needs.
    pub(crate) fn measure(self) -> ModuleReport {
        let config = Config { detail: Detail::Spans, ..self.session.config.clone() };
        check_aside(Pipeline { config: &config, ..self.session.pipeline() }, self.unit, None).report
    }
}

/// A check outside a run, which the limit on memory and an interruption stop all the same.
fn check_aside(pipeline: Pipeline<'_>, unit: &Unit, question: Option<Question>) -> Checked {
    Room::default().check(&unit.file, || pipeline.check(unit, question))
}

/// The include folders of the library that an absolute folder is in. There are none if its file is faulty.
pub(crate) fn library_folders(config: &Config, folder: &Path) -> Vec<PathBuf> {
    let project = Catalogue::new(config).project(folder).unwrap_or_default();
    project.iter().flat_map(|library| library.include_folders()).collect()
}
