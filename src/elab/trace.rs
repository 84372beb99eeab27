//! `-d elaborate`: each block's metas and constraints in the paper's notation, then what became of them.

use std::fmt::Write;

use super::Elab;
use crate::term::{Context, Meta, Term};
use crate::unify::{Goal, Unifier};

#[derive(Default)]
pub(crate) struct Trace {
    pub(crate) text: String,
    constraints: Vec<String>,
}

impl<'a> Elab<'a> {
    fn show_context(&mut self, context: Context<'a>) -> String {
        let variables = (0..).zip(context.variables_from(0));
        let entries: Vec<String> = variables
            .map(|(level, variable)| {
                format!("{} : {}", variable.binder.name, self.eval().show(context.prefix(level), variable.ty))
            })
            .collect();
        if entries.is_empty() { "·".to_owned() } else { entries.join(", ") }
    }

    /// Records `Γ ⊢ t : A = u : B` as it was made.
    pub(super) fn trace_constraint(&mut self, context: Context<'a>, left: (Term, Term), right: (Term, Term)) {
        let [term, actual, stand_in, expected] =
            [left.0, left.1, right.0, right.1].map(|term| self.eval().print(context, term));
        let line = format!("{} ⊢ {term} : {actual} = {stand_in} : {expected}", self.show_context(context));
        self.trace.constraints.push(line);
    }

    /// Writes out the block whose first meta has this number.
    pub(crate) fn trace_block(&mut self, first_meta: u32) {
        if self.block.members.is_empty() {
            return;
        }
        let (mut metas, mut solution, mut stuck) = (Vec::new(), Vec::new(), Vec::new());
        for meta in (first_meta..self.solver.meta_count()).map(Meta) {
            let info = self.solver.meta_info(meta);
            let value = self.view().solution(meta);
            // The metas of an attempt that was taken back are no part of the story.
            if !value.is_some_and(Term::is_blank) {
                metas.push(format!(
                    "{} ⊢ _{} : {}",
                    self.show_context(info.context),
                    meta.0,
                    self.eval().print(info.context, info.ty)
                ));
                solution.extend(value.map(|value| format!("_{} := {}", meta.0, self.eval().show(info.context, value))));
            }
        }
        let mut names = Vec::new();
        for crate::kernel::Member { def, clauses, .. } in self.block.members.clone() {
            let name = self.sig().get(def).name;
            names.push(name.text());
            for clause in clauses {
                solution.extend(clause.body.map(|body| format!("{name} = {}", self.eval().show(clause.context, body))));
            }
        }
        for constraint in self.solver.stuck_from(self.block.first_constraint) {
            let (context, goal) = (constraint.context, constraint.goal);
            let text = match goal {
                Goal::Equal { ty, left, right } => {
                    let ty =
                        if ty == Term::ANY_SORT { self.solver.known_sort(context, left).unwrap_or(ty) } else { ty };
                    let [ty, left, right] = [ty, left, right].map(|term| self.eval().show(context, term));
                    format!("{left} : {ty} = {right} : {ty}")
                }
                _ => goal.describe(self.eval(), context),
            };
            stuck.push(format!("{} ⊢ {text}", self.show_context(context)));
        }
        let constraints = std::mem::take(&mut self.trace.constraints);
        // The end of a section has no definitions, and its metas have been told with theirs.
        if (metas.is_empty() && solution.is_empty()) || (names.is_empty() && stuck.is_empty()) {
            return;
        }
        let text = &mut self.trace.text;
        let _ = writeln!(text, "elaborating {}", names.join(", "));
        for (title, lines) in [("metas", metas), ("constraints", constraints), ("solution", solution), ("stuck", stuck)]
        {
            let _ = writeln!(text, "  {title}: {}", lines.len());
            for line in lines {
                let _ = writeln!(text, "    {line}");
            }
        }
    }
}
