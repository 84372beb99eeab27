//! The open documents, and for each library among them a session that checks them.

use std::cell::OnceCell;
use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};
use std::{env, fs};

use lsp_server::ErrorCode;
use lsp_types::{
    DidChangeTextDocumentParams, DidCloseTextDocumentParams, DidOpenTextDocumentParams, TextDocumentPositionParams, Uri,
};
use serde_json::Value;
use tempfile::TempDir;

use super::text::{self, Positions};
use super::{Refusal, Reply, transport};
use crate::driver::{self, Config, Error, Interests, Module, Session, Stage, Watcher};
use crate::limits::memory;
use crate::syntax::literate;

/// How many sessions are kept although their last document has been closed.
const MOST_IDLE: usize = 4;

pub(super) struct Document {
    pub(super) uri: Uri,
    pub(super) version: i32,
    /// Unlike the version, it differs after every notice about the document.
    pub(super) revision: u64,
    pub(super) text: String,
}

/// The include folders of a library. For a file outside any, its own folder.
type Folders = Vec<PathBuf>;

fn interrupted() -> Refusal {
    Refusal(ErrorCode::ContentModified, "interrupted".to_owned())
}

/// Fails if the work in hand has been interrupted.
pub(super) fn go_on() -> Reply<()> {
    if memory::is_interrupted() { Err(interrupted()) } else { Ok(()) }
}

/// A session, with what it has yet to take in.
pub(super) struct Project {
    pub(super) session: Session,
    /// Why its files could not be loaded.
    pub(super) failure: Option<Error>,
    edited: BTreeSet<PathBuf>,
    must_reload: bool,
    must_run: bool,
    /// The files that it depends on may not be those that are watched.
    has_reloaded: bool,
}

impl Project {
    fn new(config: Config) -> Project {
        Project {
            session: Session::new(config),
            failure: None,
            edited: BTreeSet::new(),
            must_reload: true,
            must_run: true,
            has_reloaded: false,
        }
    }

    /// The open documents, or for a survey the folders.
    pub(super) fn paths(&self) -> &[PathBuf] {
        &self.session.config.paths
    }

    fn update(&mut self, documents: &BTreeMap<PathBuf, Document>) -> Reply<()> {
        let overlays = &mut self.session.config.overlays;
        if self.must_reload || !self.edited.is_empty() {
            *overlays = documents.iter().map(|(path, document)| (path.clone(), document.text.clone())).collect();
        }
        for path in std::mem::take(&mut self.edited) {
            self.must_reload = self.must_reload || self.failure.is_some() || !self.session.edit(&path);
            self.must_run = true;
        }
        if std::mem::take(&mut self.must_reload) {
            self.failure = self.session.reload().err();
            (self.must_run, self.has_reloaded) = (true, true);
        }
        if self.must_run && self.failure.is_none() {
            self.session.run(&mut ()).ok_or_else(interrupted)?;
            self.must_run = false;
        }
        Ok(())
    }
}

pub(super) struct Workspace {
    config: Config,
    root: Option<PathBuf>,
    pub(super) shows_disabled_actions: bool,
    pub(super) nests_symbols: bool,
    pub(super) documents: BTreeMap<PathBuf, Document>,
    revisions: u64,
    projects: BTreeMap<Folders, Project>,
    /// Whole libraries with their names resolved. Each is made by the first search in it.
    surveys: BTreeMap<Folders, Project>,
    must_regroup: bool,
    /// Whether the diagnostics that were last published may be out of date.
    pub(super) is_unreported: bool,
    watcher: Watcher,
    /// Copies of builtin modules, for the editor to show.
    builtins: OnceCell<Option<TempDir>>,
}

impl Workspace {
    pub(super) fn new(config: Config, on_change: impl Fn() + Send + Sync + 'static) -> Workspace {
        Workspace {
            config: Config { keep_going: true, editing: true, ..config },
            root: None,
            shows_disabled_actions: false,
            nests_symbols: false,
            documents: BTreeMap::new(),
            revisions: 0,
            projects: BTreeMap::new(),
            surveys: BTreeMap::new(),
            must_regroup: false,
            is_unreported: false,
            watcher: Watcher::new(on_change),
            builtins: OnceCell::new(),
        }
    }

    /// Takes the little that is needed of the client's parameters. Its root becomes the working folder.
    pub(super) fn initialize(&mut self, params: &Value) {
        let root = params["workspaceFolders"][0]["uri"].as_str().or(params["rootUri"].as_str()).and_then(text::path_of);
        let Config { includes, library_file, .. } = &mut self.config;
        for path in includes.iter_mut().chain(library_file) {
            *path = std::path::absolute(&path).unwrap_or_else(|_| path.clone());
        }
        self.root = root.and_then(|root| root.canonicalize().ok()).filter(|root| env::set_current_dir(root).is_ok());
        let can = &params["capabilities"]["textDocument"];
        self.shows_disabled_actions = can["codeAction"]["disabledSupport"] == true;
        self.nests_symbols = can["documentSymbol"]["hierarchicalDocumentSymbolSupport"] == true;
    }

    pub(super) fn open(&mut self, DidOpenTextDocumentParams { text_document: opened }: DidOpenTextDocumentParams) {
        let Some(path) = text::path_of(opened.uri.as_str()) else { return };
        let is_copy = self.builtins.get().is_some_and(|it| it.as_ref().is_some_and(|it| path.starts_with(it.path())));
        if !is_copy && literate::split_name(&path.to_string_lossy()).is_some() {
            self.revisions += 1;
            let document =
                Document { uri: opened.uri, version: opened.version, revision: self.revisions, text: opened.text };
            self.documents.insert(path, document);
            self.reload();
        }
    }

    pub(super) fn change(&mut self, params: DidChangeTextDocumentParams) {
        let Some(path) = self.path_of(&params.text_document.uri) else { return };
        let Some(document) = self.documents.get_mut(&path) else { return };
        params.content_changes.into_iter().for_each(|change| text::apply(&mut document.text, change));
        self.revisions += 1;
        (document.version, document.revision) = (params.text_document.version, self.revisions);
        for project in self.projects.values_mut().chain(self.surveys.values_mut()) {
            project.edited.insert(path.clone());
        }
        self.is_unreported = true;
    }

    pub(super) fn close(&mut self, params: DidCloseTextDocumentParams) {
        if self.path_of(&params.text_document.uri).and_then(|path| self.documents.remove(&path)).is_some() {
            self.reload();
        }
    }

    /// The path of an open document. It is the one that it was opened under, whatever has become of its folder.
    fn path_of(&self, uri: &Uri) -> Option<PathBuf> {
        let spelled = self.documents.iter().find(|(_, document)| document.uri == *uri).map(|(path, _)| path.clone());
        spelled.or_else(|| text::path_of(uri.as_str()).filter(|path| self.documents.contains_key(path)))
    }

    /// Notes that any file may have changed.
    pub(super) fn reload(&mut self) {
        self.projects.values_mut().chain(self.surveys.values_mut()).for_each(|project| project.must_reload = true);
        (self.must_regroup, self.is_unreported) = (true, true);
    }

    pub(super) fn forget_results(&mut self) {
        self.projects.clear();
        self.surveys.clear();
        self.must_regroup = true;
    }

    fn library_of(&self, folder: &Path) -> Option<Folders> {
        Some(driver::library_folders(&self.config, folder)).filter(|folders| !folders.is_empty())
    }

    /// Gives each document to the session of its library.
    fn regroup(&mut self) {
        self.projects.values_mut().for_each(|project| project.session.config.paths.clear());
        for path in self.documents.keys() {
            let folder = path.parent().unwrap_or(path);
            let key = self.library_of(folder).unwrap_or_else(|| vec![folder.to_owned()]);
            let project = self.projects.entry(key).or_insert_with(|| Project::new(self.config.clone()));
            project.session.config.paths.push(path.clone());
        }
        let mut idle = 0..;
        self.projects.retain(|_, project| !project.paths().is_empty() || idle.next() < Some(MOST_IDLE));
    }

    /// Checks the open documents. It fails only if it is interrupted.
    pub(super) fn check(&mut self) -> Reply<()> {
        if std::mem::take(&mut self.must_regroup) {
            self.regroup();
        }
        for project in self.projects.values_mut().filter(|project| !project.paths().is_empty()) {
            project.update(&self.documents)?;
        }
        Ok(())
    }

    /// Follows the files that the sessions have read.
    pub(super) fn watch(&mut self) {
        let projects = self.projects.values_mut().chain(self.surveys.values_mut());
        if projects.filter_map(|project| std::mem::take(&mut project.has_reloaded).then_some(())).count() == 0 {
            return;
        }
        let mut interests = Interests::new(&self.config);
        self.documents.keys().for_each(|path| interests.add_file(path));
        self.projects().chain(self.surveys.values()).for_each(|project| interests.add_graph(project.session.graph()));
        if let Err(failure) = self.watcher.follow(interests) {
            transport::log(failure.to_string());
        }
    }

    /// Those that have an open document.
    pub(super) fn projects(&self) -> impl Iterator<Item = &Project> {
        self.projects.values().filter(|project| !project.paths().is_empty())
    }

    /// Resolves every module of the root's library and of those of the open documents.
    pub(super) fn survey(&mut self) -> Reply<()> {
        self.check()?;
        let folders = self.documents.keys().filter_map(|path| path.parent()).chain(self.root.as_deref());
        let extent = |folder: &Path| {
            let root = self.root.as_deref().filter(|root| folder.starts_with(root));
            self.library_of(folder).unwrap_or_else(|| vec![root.unwrap_or(folder).to_owned()])
        };
        let wanted: BTreeSet<Folders> = folders.map(extent).collect();
        self.surveys.retain(|folders, _| wanted.contains(folders));
        for folders in wanted {
            let paths = folders.iter().filter(|folder| folder.is_dir()).cloned().collect();
            let config = Config { paths, stage: Stage::Scope, ..self.config.clone() };
            self.surveys.entry(folders).or_insert_with(|| Project::new(config)).update(&self.documents)?;
        }
        self.watch();
        Ok(())
    }

    /// After a survey: every session that may know of a name. They overlap.
    pub(super) fn sessions(&self) -> impl Iterator<Item = &Session> {
        let loaded = self.surveys.values().chain(self.projects()).filter(|project| project.failure.is_none());
        loaded.map(|project| &project.session)
    }

    /// After a check: the module of an open document.
    pub(super) fn module(&self, uri: &Uri) -> Option<Module<'_>> {
        let path = self.path_of(uri)?;
        let project = self.projects().find(|project| project.paths().contains(&path) && project.failure.is_none())?;
        project.session.module_at(&path)
    }

    /// After a check: a module, and an offset in its text.
    pub(super) fn place(&self, at: &TextDocumentPositionParams) -> Option<(Module<'_>, u32)> {
        let module = self.module(&at.text_document.uri)?;
        Some((module, Positions::new(module.text()).offset(at.position)))
    }

    pub(super) fn document(&self, module: Module<'_>) -> Option<&Document> {
        self.documents.get(module.path()?)
    }

    pub(super) fn uri(&self, module: Module<'_>) -> Option<Uri> {
        match (self.document(module), module.path()) {
            (Some(document), _) => Some(document.uri.clone()),
            (None, Some(path)) => text::uri_of(path),
            (None, None) => text::uri_of(&self.copy_of_builtin(module)?),
        }
    }

    fn copy_of_builtin(&self, module: Module<'_>) -> Option<PathBuf> {
        let make = || TempDir::with_prefix_in("bantam-builtins-", env::temp_dir().canonicalize().ok()?).ok();
        let folder = self.builtins.get_or_init(make).as_ref()?.path();
        let path = folder.join(module.report().name.replace('.', "/") + ".agda");
        if !path.exists() {
            fs::create_dir_all(path.parent()?).and_then(|()| fs::write(&path, module.text())).ok()?;
        }
        Some(path)
    }
}
