//! The code actions and the commands at a hole.

use lsp_server::ErrorCode;
use lsp_types::{
    CodeAction, CodeActionDisabled, CodeActionKind, CodeActionParams, Command, ExecuteCommandParams,
    TextDocumentPositionParams, TextEdit, WorkspaceEdit,
};
use serde::Deserialize;
use serde_json::json;

use super::hole::{Attempt, Edit, Hole, written};
use super::split::{Split, bring_into_scope};
use super::text::Positions;
use super::workspace::{Workspace, go_on};
use super::{Refusal, Reply, transport};
use crate::elab::{Question, Shape};

const INFER: &str = "bantam.infer";
const NORMALISE: &str = "bantam.normalise";
pub(super) const COMMANDS: [&str; 2] = [INFER, NORMALISE];

/// An empty hole is offered at most so many constructors, and so many splits. Each costs a check of the module.
const MOST_OFFERED: usize = 12;

/// The one argument of a command.
#[derive(Deserialize)]
struct Subject {
    #[serde(flatten)]
    at: TextDocumentPositionParams,
    /// By default, what is in the hole.
    expression: Option<String>,
}

/// Each edit with its title. Only one that the hole's content asks for is listed although it has failed.
fn edits(hole: &Hole<'_>) -> Vec<(String, Attempt<Edit>)> {
    let answer = hole.module.ask(Question::Shapes(hole.goal.span.start));
    let mut edits = Vec::new();
    if hole.content.is_empty() {
        for shape in answer.introductions.iter().take(MOST_OFFERED) {
            let name = if let Shape::Lambda(..) = shape { "λ".to_owned() } else { written(shape, |_| "?".to_owned()) };
            edits.push((format!("Refine with {name}"), hole.introduce(shape)));
        }
    } else {
        let given = hole.give(&hole.content);
        let refined = given.is_err().then(|| hole.refine()).flatten();
        edits.push(("Give".to_owned(), given));
        edits.extend(refined.map(|edit| (format!("Refine to {}", edit.text), Ok(edit))));
        edits.extend(
            bring_into_scope(hole, &hole.content).map(|edit| (format!("Bring {} into scope", hole.content), Ok(edit))),
        );
    }
    let is_wanted = |name: &str| hole.content.is_empty() || hole.content.split_whitespace().any(|word| word == name);
    let splits = answer.splits.iter().filter_map(|(var, shapes)| Some((Split::on(hole, *var)?, shapes)));
    for (split, shapes) in splits.filter(|(split, _)| is_wanted(&split.variable.name)).take(MOST_OFFERED) {
        edits.push((format!("Case split on {}", split.variable.name), split.edit(shapes)));
    }
    edits.retain(|(_, edit)| edit.is_ok() || !hole.content.is_empty());
    edits
}

pub(super) fn offer(workspace: &mut Workspace, params: CodeActionParams) -> Reply<Vec<CodeAction>> {
    workspace.check()?;
    let is_asked = |kind: &CodeActionKind| CodeActionKind::QUICKFIX.as_str().starts_with(kind.as_str());
    let at = TextDocumentPositionParams::new(params.text_document, params.range.start);
    let place = workspace.place(&at).filter(|_| params.context.only.is_none_or(|only| only.iter().any(is_asked)));
    let Some((module, start)) = place else { return Ok(Vec::new()) };
    let positions = Positions::new(module.text());
    let end = positions.offset(params.range.end);
    let first = module.report().goals.iter().find(|goal| start <= goal.span.end && goal.span.start <= end);
    let Some(hole) = first.and_then(|goal| Hole::at(module, goal.span.start)) else { return Ok(Vec::new()) };

    let action = |title: String| CodeAction { title, kind: Some(CodeActionKind::QUICKFIX), ..CodeAction::default() };
    let line_end = if workspace.document(module).is_some_and(|it| it.text.contains("\r\n")) { "\r\n" } else { "\n" };
    let mut actions = Vec::new();
    for (title, edit) in edits(&hole) {
        match edit {
            Ok(Edit { span, text }) => {
                let edit = TextEdit::new(positions.range(span), text.replace('\n', line_end));
                let edit = WorkspaceEdit::new([(at.text_document.uri.clone(), vec![edit])].into());
                actions.push(CodeAction { edit: Some(edit), ..action(title) });
            }
            Err(reason) if workspace.shows_disabled_actions => {
                actions.push(CodeAction { disabled: Some(CodeActionDisabled { reason }), ..action(title) });
            }
            Err(_) => {}
        }
    }
    if !hole.content.is_empty() {
        let at = TextDocumentPositionParams { position: positions.position(hole.goal.span.start), ..at };
        for (title, name) in [("Infer the type", INFER), ("Normalise", NORMALISE)] {
            let command = Command::new(title.to_owned(), name.to_owned(), Some(vec![json!(at)]));
            actions.push(CodeAction { command: Some(command), ..action(title.to_owned()) });
        }
    }
    Ok(actions)
}

/// The result is shown too, since few clients do anything with it.
pub(super) fn execute(workspace: &mut Workspace, params: ExecuteCommandParams) -> Reply<String> {
    let Some(&command) = COMMANDS.iter().find(|&&known| known == params.command) else {
        return Err(Refusal(ErrorCode::InvalidParams, format!("there is no command `{}`", params.command)));
    };
    let Subject { at, expression } = super::parse(params.arguments.into_iter().next().unwrap_or_default())?;
    workspace.check()?;
    let hole = workspace.place(&at).and_then(|(module, offset)| Hole::at(module, offset));
    let hole = hole.ok_or_else(|| Refusal::failed("there is no hole here"))?;
    let expression = expression.as_deref().unwrap_or(&hole.content);
    let (result, relation) =
        if command == INFER { (hole.infer(expression), ":") } else { (hole.normalise(expression), "=") };
    go_on()?;
    let result = result.map_err(Refusal::failed)?;
    transport::show(format!("{expression} {relation} {result}"));
    Ok(result)
}
