//! Completes the names that are in scope. The scope is that of a hole, which is put in the place of the word.

use lsp_types::{CompletionItem, CompletionItemKind, CompletionList, TextDocumentPositionParams, TextEdit};

use super::Reply;
use super::text::{Positions, matches_loosely, slice, spliced};
use super::workspace::Workspace;
use crate::diagnostic::Span;
use crate::driver::Module;
use crate::scope::{Category, Scopes};
use crate::syntax::lexer::Lexer;
use crate::syntax::token::Kind;

/// With more candidates than this, the client is told to ask again as the word grows.
const MOST_ITEMS: usize = 1000;

fn is_in_name(letter: char) -> bool {
    !letter.is_whitespace() && !"(){};@\"".contains(letter)
}

fn item_kind(category: Category) -> CompletionItemKind {
    match category {
        Category::Variable | Category::Generalizable => CompletionItemKind::VARIABLE,
        Category::Function => CompletionItemKind::FUNCTION,
        Category::Data | Category::Record | Category::Sort => CompletionItemKind::CLASS,
        Category::Constructor => CompletionItemKind::CONSTRUCTOR,
        Category::Field => CompletionItemKind::FIELD,
        Category::Module => CompletionItemKind::MODULE,
    }
}

/// What can stand at `word` after the qualifier: each name with its category and the module that declares it.
fn candidates(module: Module<'_>, code: &str, word: Span, qualifier: &str) -> Vec<(String, Category, Option<String>)> {
    let around =
        Lexer::tokens(code).find(|it| it.kind == Kind::Hole && it.span.start < word.start && word.end < it.span.end);
    let hole = around.map_or(word, |token| token.span);
    let scopes = module.scopes_in(spliced(module.text(), hole, "?"));
    // No hole can stand in a pattern, or in a declaration that does not parse yet.
    let visible = scopes.at(if scopes.has(hole) { hole } else { Scopes::END });
    let names = if qualifier.is_empty() { visible.names() } else { visible.members(qualifier) };
    let mut found: Vec<_> = names.into_iter().map(|it| (it.text, it.category, Some(it.home.text()))).collect();
    if qualifier.is_empty() {
        found.extend(visible.variables.iter().map(|(name, _)| (name.text(), Category::Variable, None)));
        found.extend(visible.module_names().into_iter().map(|name| (name, Category::Module, None)));
    }
    found
}

fn list(module: Module<'_>, cursor: u32) -> Option<CompletionList> {
    let (text, code) = (module.text(), module.code());
    let (before, after) = text.split_at(cursor as usize);
    let stem = before.trim_end_matches(is_in_name);
    let start = stem.len() + usize::from(stem.ends_with('{') && before[stem.len()..].starts_with('!'));
    let rest = after.find(|letter| !is_in_name(letter)).unwrap_or(after.len());
    let end = cursor as usize + rest - usize::from(after[..rest].ends_with('!') && after[rest..].starts_with('}'));
    let word = Span { start: start as u32, end: end as u32 };
    if slice(&code, word) != slice(text, word) {
        return None;
    }
    let (qualifier, typed) = before[start..].rsplit_once('.').unwrap_or(("", &before[start..]));
    let mut found = candidates(module, &code, word, qualifier.trim_start_matches('.'));
    found.retain(|(name, ..)| name != "_" && matches_loosely(name, typed));
    found.sort_by_cached_key(|(name, category, _)| {
        (!name.starts_with(typed), *category != Category::Variable, name.chars().count(), name.clone())
    });
    found.dedup_by(|this, that| this.0 == that.0);

    let range = Positions::new(text).range(Span { start: cursor - typed.len() as u32, end: cursor });
    let item = |(rank, (label, category, detail)): (usize, (String, Category, Option<String>))| CompletionItem {
        text_edit: Some(TextEdit::new(range, label.clone()).into()),
        label,
        kind: Some(item_kind(category)),
        detail,
        sort_text: Some(format!("{rank:04}")),
        ..CompletionItem::default()
    };
    let is_incomplete = found.len() > MOST_ITEMS;
    Some(CompletionList { is_incomplete, items: found.into_iter().take(MOST_ITEMS).enumerate().map(item).collect() })
}

pub(super) fn complete(workspace: &mut Workspace, at: TextDocumentPositionParams) -> Reply<Option<CompletionList>> {
    workspace.check()?;
    Ok(workspace.place(&at).and_then(|(module, cursor)| list(module, cursor)))
}
