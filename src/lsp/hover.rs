//! The type of a name, and the goal of a hole.

use lsp_types::{Hover, HoverContents, MarkupContent, MarkupKind, TextDocumentPositionParams};

use super::hole::Hole;
use super::text::{Positions, slice};
use super::workspace::Workspace;
use super::{Reply, navigation};
use crate::diagnostic::Span;
use crate::driver::Module;
use crate::elab::Question;
use crate::scope::Referent;

/// Each meaning of an overloaded name costs a question.
const MOST_MEANINGS: usize = 8;

fn fenced(code: &str) -> String {
    format!("```agda\n{code}\n```")
}

fn describe_hole(hole: &Hole<'_>) -> String {
    let mut lines = hole.goal.lines();
    if let Some(Ok(ty)) = (!hole.content.is_empty()).then(|| hole.infer(&hole.content)) {
        lines.insert(1 + hole.goal.boundary.len(), format!("have: {ty}"));
    }
    fenced(&lines.join("\n"))
}

fn describe(module: Module<'_>, written: &str, referent: Referent) -> Option<String> {
    let home = navigation::home(module, referent)?;
    let name = home.index().declarations.get(&referent).map_or(written, |declared| &declared.name);
    let typed = |question| module.ask(question).text.map_or(name.to_owned(), |ty| format!("{name} : {ty}"));
    let signature = match referent {
        Referent::Variable(var) => return Some(fenced(&typed(Question::Variable(var)))),
        Referent::Name(definition) => typed(Question::Definition(definition)),
        Referent::Module(_) => format!("module {name}"),
    };
    Some(format!("{}\nin `{}`", fenced(&signature), home.report().name))
}

fn text_at(module: Module<'_>, offset: u32) -> Option<(Span, String)> {
    if let Some(hole) = Hole::at(module, offset) {
        return Some((hole.goal.span, describe_hole(&hole)));
    }
    let occurrence = module.index().at(offset)?;
    let meanings = occurrence.referents.iter().rev().take(MOST_MEANINGS);
    let written = slice(module.text(), occurrence.span);
    Some((occurrence.span, meanings.filter_map(|&it| describe(module, written, it)).collect::<Vec<_>>().join("\n\n")))
}

pub(super) fn hover(workspace: &mut Workspace, at: TextDocumentPositionParams) -> Reply<Option<Hover>> {
    workspace.check()?;
    let Some((module, offset)) = workspace.place(&at) else { return Ok(None) };
    Ok(text_at(module, offset).map(|(span, value)| Hover {
        contents: HoverContents::Markup(MarkupContent { kind: MarkupKind::Markdown, value }),
        range: Some(Positions::new(module.text()).range(span)),
    }))
}
