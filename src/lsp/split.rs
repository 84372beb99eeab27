//! Case splitting: a copy of the clause for each constructor, less those that the checker finds impossible.

use super::hole::{Attempt, Edit, Hole, fresh, written};
use super::text::{Positions, slice, spliced};
use crate::diagnostic::Span;
use crate::elab::Shape;
use crate::scope::ast::VarId;
use crate::scope::{ClauseSpans, Declaration, Referent};
use crate::syntax::lexer::Lexer;
use crate::syntax::token::Kind;

/// How many places are tried for a hidden argument. Each costs a check of the module.
const MOST_PLACES: usize = 24;

/// A variable that is a pattern of a clause whose right-hand side has the hole.
pub(super) struct Split<'h, 's> {
    hole: &'h Hole<'s>,
    pub(super) variable: &'s Declaration,
    clause: ClauseSpans,
    /// The left-hand side before and after the variable, with `...` written out if it hides the variable.
    around: (String, String),
    /// Whether the clause mentions it again, so that it must stay bound.
    is_used: bool,
}

fn holds(outer: Span, inner: Span) -> bool {
    outer.to(inner) == outer
}

fn text_around(hole: &Hole<'_>, mut patterns: Span, variable: Span) -> Option<(String, String)> {
    let between = |start, end| slice(hole.module.text(), Span { start, end });
    let mut later = String::new();
    while !holds(patterns, variable) {
        let own = between(patterns.start, patterns.end);
        later.insert_str(0, own.strip_prefix("...").or(own.strip_prefix('…'))?);
        patterns = *hole.module.index().ellipses.get(&patterns)?;
    }
    Some((between(patterns.start, variable.start).to_owned(), between(variable.end, patterns.end).to_owned() + &later))
}

/// Binds a hidden argument by its name, at the first place among the patterns where that does bind it.
pub(super) fn bring_into_scope(hole: &Hole<'_>, name: &str) -> Option<Edit> {
    let level = hole.goal.context.iter().position(|it| it.name == name && !it.in_scope)?;
    let clauses = hole.module.index().clauses.iter().filter(|clause| holds(clause.body, hole.goal.span));
    let clause = clauses.min_by_key(|clause| clause.patterns.start)?;
    let ends = Lexer::tokens(&hole.code).filter(|token| holds(clause.patterns, token.span)).map(|token| token.span.end);
    ends.take(MOST_PLACES).find_map(|end| {
        let before = format!(
            " {{{name} = {name}}}{}",
            slice(hole.module.text(), Span { start: end, end: hole.goal.span.start })
        );
        let edit = Edit { span: Span { start: end, end: hole.goal.span.end }, text: format!("{before}?") };
        let (report, _) = hole.module.probe(spliced(hole.module.text(), edit.span, &edit.text), None);
        let goal = report.goals.iter().find(|goal| goal.span.start == end + before.len() as u32)?;
        let is_bound = goal.context.get(level).is_some_and(|it| it.name == name && it.in_scope);
        (is_bound && hole.new_faults(&report).is_empty()).then_some(edit)
    })
}

impl<'h, 's> Split<'h, 's> {
    pub(super) fn on(hole: &'h Hole<'s>, var: VarId) -> Option<Split<'h, 's>> {
        let (index, referent) = (hole.module.index(), Referent::Variable(var));
        let variable = index.declarations.get(&referent)?;
        let mut clauses = index.clauses.iter().filter(|clause| holds(clause.body, hole.goal.span));
        let (clause, around) = clauses.find_map(|it| Some((*it, text_around(hole, it.patterns, variable.span)?)))?;
        let is_used = index.occurrences.iter().any(|it| it.span != variable.span && it.referents.contains(&referent));
        let is_alias = around.1.starts_with('@');
        (!is_alias).then_some(Split { hole, variable, clause, around, is_used })
    }

    fn between(&self, start: u32, end: u32) -> &str {
        slice(self.hole.module.text(), Span { start, end })
    }

    fn case(&self, shape: &Shape) -> String {
        let (Declaration { name, span, .. }, hole) = (self.variable, self.hole.goal.span);
        let mut taken = self.hole.taken_names();
        taken.retain(|other| self.is_used || other != name);
        let pattern = written(shape, |part| fresh(part, &mut taken));
        let pattern = match self.is_used {
            true if pattern.contains(' ') => format!("{name}@({pattern})"),
            true => format!("{name}@{pattern}"),
            false => self.hole.bracketed(*span, &pattern),
        };
        let ClauseSpans { patterns, body } = self.clause;
        let ((before, after), middle) = (&self.around, self.between(patterns.end, hole.start));
        format!("{before}{pattern}{after}{middle}?{}", self.between(hole.end, body.end))
    }

    fn separator(&self) -> String {
        let start = self.clause.patterns.start;
        match self.hole.neighbours(self.clause.patterns).0.map(|token| token.kind) {
            Some(Kind::OpenBrace | Kind::Semicolon) => " ; ".to_owned(),
            _ => format!("\n{}", " ".repeat(self.hole.line_before(start).chars().count())),
        }
    }

    pub(super) fn edit(&self, shapes: &[Shape]) -> Attempt<Edit> {
        let (ClauseSpans { patterns, body }, separator) = (self.clause, self.separator());
        let span = patterns.to(body);
        let mut cases: Vec<String> = shapes.iter().map(|shape| self.case(shape)).collect();
        if !cases.is_empty() {
            let edit = Edit { span, text: cases.join(&separator) };
            let faults = self.hole.faults_after(&edit);
            if faults.is_empty() {
                return Ok(edit);
            }
            let text = spliced(self.hole.module.text(), span, &edit.text);
            let positions = Positions::new(&text);
            let impossible = faults.iter().filter(|fault| fault.code == "impossible-case");
            let impossible: Vec<u32> = impossible.map(|fault| positions.span_of(fault).start).collect();
            let mut end = span.start;
            cases.retain(|case| {
                let start = end;
                end += (case.len() + separator.len()) as u32;
                !impossible.iter().any(|offset| (start..end).contains(offset))
            });
        }
        if cases.is_empty() {
            cases.push(format!("{}(){}", self.around.0, self.around.1));
        }
        self.hole.tried(Edit { span, text: cases.join(&separator) })
    }
}
