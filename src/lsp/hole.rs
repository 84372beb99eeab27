//! Work at a hole. An edit is tried by checking the module with it, so one that is offered has passed the checker.

use std::borrow::Cow;

use super::diagnostics::full_message;
use super::text::{slice, spliced, touches};
use crate::Diagnostic;
use crate::diagnostic::{Goal, Severity, Span};
use crate::driver::{Module, ModuleReport};
use crate::elab::{Question, Shape};
use crate::scope::ast::Hiding;
use crate::syntax::lexer::Lexer;
use crate::syntax::token::{Kind, Token};
use crate::term::symbol::Symbol;

/// The most arguments that refining supplies.
const MOST_ARGUMENTS: usize = 10;

/// Errors that filling the remaining holes may yet mend.
const PROVISIONAL: [&str; 4] = [Goal::CODE, "unsolved-meta", "unsolved-constraint", "termination"];

/// Names the expression of a question. It hides any other of its name, and only from the hole that follows.
const SUBJECT: &str = "the-expression";

pub(super) struct Edit {
    pub(super) span: Span,
    pub(super) text: String,
}

/// The result, or the reason for the user.
pub(super) type Attempt<T> = Result<T, String>;

pub(super) struct Hole<'s> {
    pub(super) module: Module<'s>,
    pub(super) goal: &'s Goal,
    /// What stands between `{!` and `!}`.
    pub(super) content: String,
    pub(super) code: Cow<'s, str>,
}

/// A name applied, in mixfix form if it is an operator with enough arguments.
pub(super) fn applied(name: &str, arguments: &[String]) -> String {
    let (mut qualifier, own) = name.split_at(name.rfind('.').map_or(0, |dot| dot + 1));
    let holes = own.matches('_').count();
    if holes == 0 || holes != arguments.len() {
        return [&[name.to_owned()], arguments].concat().join(" ");
    }
    let mut words = Vec::new();
    for (place, part) in own.split('_').enumerate() {
        words.extend((!part.is_empty()).then(|| format!("{}{part}", std::mem::take(&mut qualifier))));
        words.extend(arguments.get(place).cloned());
    }
    words.join(" ")
}

/// A value of this shape, where `part` gives the text for a part from its name.
pub(super) fn written(shape: &Shape, mut part: impl FnMut(&str) -> String) -> String {
    match shape {
        Shape::Lambda(Hiding::Visible, name) => format!("λ {} → ?", part(name)),
        Shape::Lambda(Hiding::Hidden, name) => format!("λ {{{}}} → ?", part(name)),
        Shape::Lambda(Hiding::Instance, name) => format!("λ ⦃ {} ⦄ → ?", part(name)),
        Shape::Constructor(name, parts) => applied(name, &parts.iter().map(|name| part(name)).collect::<Vec<_>>()),
        Shape::Record(fields) if fields.is_empty() => "record {}".to_owned(),
        Shape::Record(fields) => {
            let assignments: Vec<_> = fields.iter().map(|field| format!("{field} = {}", part(field))).collect();
            format!("record {{ {} }}", assignments.join(" ; "))
        }
    }
}

/// `name`, with a subscript if it is taken. It is taken from then on.
pub(super) fn fresh(name: &str, taken: &mut Vec<String>) -> String {
    let lowered = |digit: char| char::from_u32(u32::from('₀') + digit.to_digit(10)?);
    let name = if name.starts_with(char::is_alphabetic) && !name.contains('_') { name } else { "x" };
    let stem = name.trim_end_matches(|letter| ('₀'..='₉').contains(&letter));
    let numbered =
        (1..).map(|number: u32| stem.chars().chain(number.to_string().chars().filter_map(lowered)).collect());
    let free = [name.to_owned()].into_iter().chain(numbered).find(|name| !taken.contains(name)).unwrap_or_default();
    taken.push(free.clone());
    free
}

/// Whether the text is one token, or is inside one pair of parentheses.
fn is_atom(text: &str) -> bool {
    let mut depth = 0;
    let mut stays_open = |token: &Token| {
        depth += i32::from(token.kind == Kind::OpenParen) - i32::from(token.kind == Kind::CloseParen);
        depth > 0
    };
    Lexer::tokens(text).skip_while(|token| stays_open(token)).count() == 1
}

fn faults(report: &ModuleReport) -> impl Iterator<Item = &Diagnostic> {
    report.diagnostics.iter().filter(|found| found.severity == Severity::Error && !PROVISIONAL.contains(&found.code))
}

impl<'s> Hole<'s> {
    pub(super) fn at(module: Module<'s>, offset: u32) -> Option<Hole<'s>> {
        let goal = module.report().goals.iter().find(|goal| touches(goal.span, offset))?;
        let inner = slice(module.text(), goal.span).strip_prefix("{!").and_then(|rest| rest.strip_suffix("!}"));
        Some(Hole { module, goal, content: inner.unwrap_or_default().trim().to_owned(), code: module.code() })
    }

    /// The tokens before and after a span.
    pub(super) fn neighbours(&self, span: Span) -> (Option<Token>, Option<Token>) {
        let before = Lexer::tokens(&self.code).take_while(|token| token.span.end <= span.start).last();
        (before, Lexer::tokens(&self.code).find(|token| token.span.start >= span.end))
    }

    /// The text before an offset on its line.
    pub(super) fn line_before(&self, offset: u32) -> &str {
        self.code[..offset as usize].rsplit('\n').next().unwrap_or_default()
    }

    /// `text`, in parentheses unless it needs none in the place of `span`.
    pub(super) fn bracketed(&self, span: Span, text: &str) -> String {
        use Kind::{Arrow, CloseBrace, CloseParen, Colon, Equals, In, OpenBrace, OpenParen, Semicolon, Where};
        let indentation = |offset| self.line_before(offset).chars().take_while(|&letter| letter == ' ').count();
        let (before, after) = self.neighbours(span);
        let opens =
            before.is_some_and(|token| matches!(token.kind, Arrow | Colon | Equals | In | OpenBrace | OpenParen));
        let closes = after.is_none_or(|token| {
            matches!(token.kind, CloseBrace | CloseParen | In | Semicolon | Where)
                || (token.starts_line && indentation(token.span.start) <= indentation(span.start))
        });
        if is_atom(text) || (opens && closes) { text.to_owned() } else { format!("({text})") }
    }

    /// The errors of a report that the module does not have as it stands.
    pub(super) fn new_faults(&self, report: &ModuleReport) -> Vec<Diagnostic> {
        let mut known: Vec<_> = faults(self.module.report()).collect();
        let is_new = |found: &&Diagnostic| {
            let same_kind = |old: &&Diagnostic| (old.code, &old.message) == (found.code, &found.message);
            let place = known
                .iter()
                .position(|old| same_kind(old) && (old.notes == found.notes || found.code == "missing-cases"));
            place.map(|place| known.swap_remove(place)).is_none()
        };
        faults(report).filter(is_new).cloned().collect()
    }

    pub(super) fn faults_after(&self, edit: &Edit) -> Vec<Diagnostic> {
        self.new_faults(&self.module.probe(spliced(self.module.text(), edit.span, &edit.text), None).0)
    }

    pub(super) fn tried(&self, edit: Edit) -> Attempt<Edit> {
        self.faults_after(&edit).first().map_or(Ok(edit), |fault| Err(full_message(fault)))
    }

    pub(super) fn give(&self, expression: &str) -> Attempt<Edit> {
        self.tried(Edit { span: self.goal.span, text: self.bracketed(self.goal.span, expression) })
    }

    /// The content, applied to the fewest holes with which it fits. There is at least one.
    pub(super) fn refine(&self) -> Option<Edit> {
        let is_plain = Lexer::tokens(&self.content).all(|token| !matches!(token.kind, Kind::Lambda | Kind::Let));
        for count in 1..=MOST_ARGUMENTS {
            let holes = vec!["?".to_owned(); count];
            let application = match Lexer::tokens(&self.content).count() {
                1 => applied(&self.content, &holes),
                _ if is_plain => format!("{} {}", self.content, holes.join(" ")),
                _ => format!("({}) {}", self.content, holes.join(" ")),
            };
            let edit = Edit { span: self.goal.span, text: self.bracketed(self.goal.span, &application) };
            match self.faults_after(&edit).first() {
                None => return Some(edit),
                Some(fault) if matches!(fault.code, "type-mismatch" | "not-a-type" | "wrong-arity") => {}
                Some(_) => break,
            }
        }
        None
    }

    /// The names of the context, which a new variable should not hide.
    pub(super) fn taken_names(&self) -> Vec<String> {
        self.goal.context.iter().map(|assumption| assumption.name.clone()).collect()
    }

    /// The shape, with a hole for each part.
    pub(super) fn introduce(&self, shape: &Shape) -> Attempt<Edit> {
        match shape {
            Shape::Lambda(..) => self.give(&written(shape, |name| fresh(name, &mut self.taken_names()))),
            _ => self.give(&written(shape, |_| "?".to_owned())),
        }
    }

    /// Names the expression with a `let` around the hole. Gives its type, and the answer to a question at that hole.
    fn evaluate(&self, expression: &str, question: fn(u32) -> Option<Question>) -> Attempt<(String, Option<String>)> {
        let tokens: Vec<_> = Lexer::tokens(expression).collect();
        let (Some(first), Some(last)) = (tokens.first(), tokens.last()) else {
            return Err("there is no expression; write one in the hole".to_owned());
        };
        // Each further line is moved to the right of the `let`'s block, and keeps its place among the others.
        let margin = " ".repeat(self.line_before(self.goal.span.start).chars().count() + SUBJECT.len());
        let expression = slice(expression, first.span.to(last.span)).replace('\n', &format!("\n{margin}"));
        let opening = format!("(let {SUBJECT} = ({expression}) in ");
        let start = self.goal.span.start + opening.len() as u32;
        let (report, answer) =
            self.module.probe(spliced(self.module.text(), self.goal.span, &(opening + "?)")), question(start));
        if let Some(fault) = self.new_faults(&report).first() {
            return Err(full_message(fault));
        }
        let subject = report.goals.iter().find(|goal| goal.span.start == start).and_then(|goal| goal.context.last());
        Ok((subject.ok_or("the type of this expression cannot be inferred")?.ty.clone(), answer.text))
    }

    pub(super) fn infer(&self, expression: &str) -> Attempt<String> {
        // A name alone keeps the hidden arguments that any use of it would be given.
        let local = self.goal.context.iter().rev().find(|it| it.in_scope && it.name == expression.trim());
        let defined = || {
            let question = Question::Name(self.goal.span.start, Symbol::new(expression.trim()));
            is_atom(expression).then(|| self.module.ask(question).text)?
        };
        match local.map(|assumption| assumption.ty.clone()).or_else(defined) {
            Some(ty) => Ok(ty),
            None => Ok(self.evaluate(expression, |_| None)?.0),
        }
    }

    pub(super) fn normalise(&self, expression: &str) -> Attempt<String> {
        let normal_form = self.evaluate(expression, |hole| Some(Question::NormalForm(hole)))?.1;
        normal_form.ok_or_else(|| "this expression has no normal form within the limits".to_owned())
    }
}
