//! Definitions, references and symbols, from the indexes of modules.

use lsp_types::{
    DocumentSymbol, DocumentSymbolParams, DocumentSymbolResponse, Location, Range, ReferenceParams, SymbolInformation,
    SymbolKind, TextDocumentPositionParams, WorkspaceSymbolParams,
};
use rustc_hash::FxHashSet;

use super::Reply;
use super::text::{Positions, matches_loosely};
use super::workspace::{Workspace, go_on};
use crate::diagnostic::Span;
use crate::driver::Module;
use crate::scope::ast::{QName, SectionId};
use crate::scope::{Category, Declaration, Referent};
use crate::syntax;

/// A search shows this many symbols, the closest matches first.
const MOST_SYMBOLS: usize = 500;

/// The module that declares something that `module` mentions.
pub(super) fn home(module: Module<'_>, referent: Referent) -> Option<Module<'_>> {
    match referent {
        Referent::Variable(_) => Some(module),
        Referent::Name(QName { file, .. }) | Referent::Module(SectionId { file, .. }) => module.other(file),
    }
}

fn declaration_span(home: Module<'_>, referent: Referent) -> Option<Span> {
    match referent {
        Referent::Module(SectionId { index: 0, .. }) => {
            Some(syntax::scan(&home.code()).name.map_or(Span::default(), |header| header.span))
        }
        _ => Some(home.index().declarations.get(&referent)?.span),
    }
}

fn locations(workspace: &Workspace, module: Module<'_>, spans: Vec<Span>) -> Vec<Location> {
    let Some(uri) = spans.first().and_then(|_| workspace.uri(module)) else { return Vec::new() };
    let positions = Positions::new(module.text());
    spans.into_iter().map(|span| Location::new(uri.clone(), positions.range(span))).collect()
}

/// What the name at a place may stand for, each with the module that declares it.
fn referents<'w>(workspace: &'w Workspace, at: &TextDocumentPositionParams) -> Vec<(Module<'w>, Referent)> {
    let Some((module, offset)) = workspace.place(at) else { return Vec::new() };
    let referents = module.index().at(offset).into_iter().flat_map(|occurrence| &occurrence.referents);
    referents.filter_map(|&referent| Some((home(module, referent)?, referent))).collect()
}

pub(super) fn definition(workspace: &mut Workspace, at: TextDocumentPositionParams) -> Reply<Vec<Location>> {
    workspace.check()?;
    let place = |(home, referent)| locations(workspace, home, Vec::from_iter(declaration_span(home, referent)));
    Ok(referents(workspace, &at).into_iter().flat_map(place).collect())
}

pub(super) fn references(workspace: &mut Workspace, params: ReferenceParams) -> Reply<Vec<Location>> {
    workspace.check()?;
    let at = &params.text_document_position;
    if referents(workspace, at).iter().any(|(_, referent)| !matches!(referent, Referent::Variable(_))) {
        workspace.survey()?;
    }
    let mut found = Vec::new();
    for (home, referent) in referents(workspace, at) {
        let declared = declaration_span(home, referent);
        let mut search = |module: Module<'_>, is_home: bool, is_wanted: &dyn Fn(&Referent) -> bool| {
            let uses =
                module.index().occurrences.iter().filter(|it| it.referents.iter().any(is_wanted)).map(|it| it.span);
            let is_shown = |&span: &Span| params.context.include_declaration || !is_home || Some(span) != declared;
            found.extend(locations(workspace, module, uses.filter(is_shown).collect()));
        };
        if let Referent::Variable(_) = referent {
            // Each clause under a `with` binds the variables that `...` stands for anew.
            let is_same = |other: &Referent| declared.is_some() && declaration_span(home, *other) == declared;
            search(home, true, &|other| {
                *other == referent || (matches!(other, Referent::Variable(_)) && is_same(other))
            });
            continue;
        }
        let mut seen = FxHashSet::default();
        for session in workspace.sessions() {
            // Each session numbers the files in its own way.
            let Some(own) = session.modules().find(|module| module.is_same_file(home)) else { continue };
            let wanted = match referent {
                Referent::Name(name) => Referent::Name(QName { file: own.id(), ..name }),
                Referent::Module(section) => Referent::Module(SectionId { file: own.id(), ..section }),
                Referent::Variable(_) => referent,
            };
            for module in own.dependants().filter(|module| seen.insert(&module.report().file)) {
                go_on()?;
                search(module, module.id() == own.id(), &|other| *other == wanted);
            }
        }
    }
    found.sort_by_key(|location| (location.uri.to_string(), location.range.start));
    found.dedup();
    Ok(found)
}

fn symbol_kind(category: Category) -> SymbolKind {
    match category {
        Category::Variable | Category::Generalizable => SymbolKind::VARIABLE,
        Category::Function => SymbolKind::FUNCTION,
        Category::Data => SymbolKind::ENUM,
        Category::Record => SymbolKind::STRUCT,
        Category::Constructor => SymbolKind::CONSTRUCTOR,
        Category::Field => SymbolKind::FIELD,
        Category::Sort => SymbolKind::CLASS,
        Category::Module => SymbolKind::MODULE,
    }
}

/// The definitions and submodules of a file, each before those inside it.
fn symbols(module: Module<'_>) -> Vec<&Declaration> {
    let named = module.index().declarations.iter().filter(|(referent, _)| !matches!(referent, Referent::Variable(_)));
    let mut symbols: Vec<_> = named.map(|(_, declaration)| declaration).collect();
    // A record and its module are one symbol.
    symbols.sort_by_key(|it| (it.span.start, it.category == Category::Module));
    symbols.dedup_by_key(|it| it.span);
    symbols
}

#[expect(deprecated, reason = "the field must be given")]
fn flat_symbol(declaration: &Declaration, location: Location, module: Module<'_>) -> SymbolInformation {
    let (name, container_name) = (declaration.name.clone(), Some(module.report().name.clone()));
    SymbolInformation {
        name,
        kind: symbol_kind(declaration.category),
        tags: None,
        deprecated: None,
        location,
        container_name,
    }
}

#[expect(deprecated, reason = "the field must be given")]
fn nest(mut siblings: &mut Vec<DocumentSymbol>, declaration: &Declaration, positions: &Positions<'_>) {
    let (range, selection_range) = (positions.range(declaration.extent), positions.range(declaration.span));
    let holds = |outer: Range| outer != range && outer.start <= range.start && range.end <= outer.end;
    while let Some(last) = siblings.last().filter(|last| holds(last.range)).map(|_| siblings.len() - 1) {
        siblings = siblings[last].children.get_or_insert_default();
    }
    let (name, kind) = (declaration.name.clone(), symbol_kind(declaration.category));
    siblings.push(DocumentSymbol {
        name,
        detail: None,
        kind,
        tags: None,
        deprecated: None,
        range,
        selection_range,
        children: None,
    });
}

pub(super) fn document_symbols(
    workspace: &mut Workspace,
    params: DocumentSymbolParams,
) -> Reply<Option<DocumentSymbolResponse>> {
    workspace.check()?;
    let uri = params.text_document.uri;
    let Some(module) = workspace.module(&uri) else { return Ok(None) };
    let positions = Positions::new(module.text());
    if !workspace.nests_symbols {
        let flat = |it: &Declaration| flat_symbol(it, Location::new(uri.clone(), positions.range(it.span)), module);
        return Ok(Some(DocumentSymbolResponse::Flat(symbols(module).into_iter().map(flat).collect())));
    }
    let mut outermost = Vec::new();
    symbols(module).into_iter().for_each(|declaration| nest(&mut outermost, declaration, &positions));
    Ok(Some(DocumentSymbolResponse::Nested(outermost)))
}

pub(super) fn workspace_symbols(
    workspace: &mut Workspace,
    params: WorkspaceSymbolParams,
) -> Reply<Vec<SymbolInformation>> {
    workspace.survey()?;
    let (query, mut seen, mut found) = (params.query.trim(), FxHashSet::default(), Vec::new());
    for module in workspace.sessions().flat_map(|session| session.modules()) {
        go_on()?;
        if module.path().is_some_and(|path| seen.insert(path)) {
            found.extend(
                symbols(module).into_iter().filter(|it| matches_loosely(&it.name, query)).map(|it| (module, it)),
            );
        }
    }
    found.sort_by_key(|(_, it)| (it.name != query, !it.name.contains(query), it.name.len()));
    let convert = |(module, it): (Module<'_>, &Declaration)| {
        Some(flat_symbol(it, locations(workspace, module, vec![it.span]).pop()?, module))
    };
    Ok(found.into_iter().take(MOST_SYMBOLS).filter_map(convert).collect())
}
