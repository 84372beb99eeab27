//! Pattern synonyms: their declarations, and their expansion in patterns and expressions.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::ast::*;
use super::env::Held;
use super::item::Marks;
use super::namespace::Kind;
use super::pattern::Variables;
use super::resolver::{FOLLOW_ON, Resolver};
use super::template::Template;
use crate::diagnostic::{Fallible, Problem, Span};
use crate::stack::grow;
use crate::syntax::concrete as c;
use crate::syntax::symbol::Symbol;

fn bad_synonym(span: Span, message: impl Into<String>) -> Box<Problem> {
    Problem::error("bad-pattern-synonym", span, message)
}

/// A value for each parameter, with `_` for a hidden one that is left out, up to the first visible one that has none.
fn match_arguments<'a>(span: Span, template: &Template, args: &[PatternArg<'a>]) -> Fallible<Vec<Pattern<'a>>> {
    let (mut values, mut args) = (Vec::new(), args.iter().peekable());
    for &(name, hiding) in &template.parameters {
        match args.next_if(|arg| arg.hiding == hiding && arg.name.is_none_or(|label| label == name)) {
            Some(arg) => values.push(arg.value),
            None if hiding == Hiding::Visible => break,
            None => values.push(Pattern { span, kind: PatternKind::Wildcard }),
        }
    }
    match args.next() {
        Some(_) => Err(bad_synonym(span, "these arguments do not fit the parameters of the pattern synonym")),
        None => Ok(values),
    }
}

/// Whether the variable is an instance argument of some constructor in the pattern.
fn is_instance_argument(pattern: &Pattern<'_>, var: VarId) -> bool {
    let fits = |arg: &PatternArg<'_>| match arg.value.kind {
        PatternKind::Var(found, _) => found == var && arg.hiding == Hiding::Instance,
        _ => grow(|| is_instance_argument(&arg.value, var)),
    };
    match pattern.kind {
        PatternKind::Con(_, args) => args.iter().any(fits),
        PatternKind::Record(fields) => fields.iter().any(|field| grow(|| is_instance_argument(field.value, var))),
        _ => false,
    }
}

impl<'a> Resolver<'a, '_> {
    pub(super) fn synonym(&mut self, span: Span, synonym: &'a c::Synonym<'a>, marks: Marks) {
        let template = self.template(span, synonym);
        let template = self.reported(template);
        self.define(synonym.name, Kind::Synonym, Marks { is_instance: false, ..marks }, template);
    }

    fn template(&mut self, span: Span, synonym: &'a c::Synonym<'a>) -> Fallible<Template> {
        let mut variables = Variables::new(0, span);
        let body = self.pattern(&synonym.body, &mut variables)?;
        let mut unclaimed = FxHashMap::default();
        for (var, name) in (0..).zip(&variables.names) {
            if unclaimed.insert(name.word.index, VarId(var)).is_some() {
                let message = format!("`{}` is bound twice in one pattern", name.word.text);
                return Err(Problem::error("repeated-variable", name.span, message));
            }
        }
        let mut numbers = FxHashMap::default();
        for (number, c::Binder { name, hiding, .. }) in synonym.parameters.iter().enumerate() {
            let unused = || bad_synonym(name.span, format!("`{}` is not a variable of the pattern", name.word.text));
            let var = unclaimed.remove(&name.word.index).ok_or_else(unused)?;
            if *hiding == Hiding::Instance && !is_instance_argument(&body, var) {
                return Err(bad_synonym(
                    name.span,
                    "an instance parameter must be an instance argument in the pattern",
                ));
            }
            numbers.insert(var, number);
        }
        let parameters = synonym.parameters.iter().map(|binder| (binder.name.word.symbol, binder.hiding)).collect();
        let template = Template::new(parameters, &numbers, &body).map_err(|span| {
            bad_synonym(
                span,
                "a pattern synonym cannot have a dot pattern, an as-pattern or a variable that is no parameter",
            )
        })?;
        if template.size() > self.request.limits.nesting as usize {
            return Err(Problem::limit(span, "the size of this pattern synonym", "--max-nesting"));
        }
        Ok(template)
    }

    fn overloaded_template(&mut self, span: Span, all: &[Held]) -> Fallible<Arc<Template>> {
        self.warn_on_usage(span, all[0]);
        let template = |held| self.env.def(held).template.clone().ok_or_else(|| Problem::error(FOLLOW_ON, span, ""));
        let mut merged = template(all[0])?;
        for &other in &all[1..] {
            if !Arc::make_mut(&mut merged).merge(&*template(other)?) {
                return Err(Problem::error(
                    "ambiguous-name",
                    span,
                    "the pattern synonyms of this name have different shapes",
                ));
            }
        }
        Ok(merged)
    }

    pub(super) fn synonym_pattern(
        &mut self,
        span: Span,
        all: &[Held],
        args: &[PatternArg<'a>],
    ) -> Fallible<PatternKind<'a>> {
        let template = self.overloaded_template(span, all)?;
        let values = match_arguments(span, &template, args)?;
        if values.len() < template.parameters.len() {
            return Err(bad_synonym(span, "this pattern synonym has too few arguments"));
        }
        Ok(template.instantiate(self.arena, span, &values).kind)
    }

    /// Expands as in a pattern, with each argument as a dot pattern. Missing arguments become a λ.
    pub(super) fn synonym_expr(&mut self, span: Span, all: &[Held], args: &[Arg<'a>]) -> Fallible<ExprKind<'a>> {
        let template = self.overloaded_template(span, all)?;
        let arena = self.arena;
        let dotted = |value: Expr<'a>| Pattern { span: value.span, kind: PatternKind::Dot(arena.alloc(value)) };
        let is_projection = |arg: &Arg<'_>| matches!(arg.value.kind, ExprKind::PostfixProj(_));
        let (args, projected) = args.split_at(args.iter().position(is_projection).unwrap_or(args.len()));
        let args: Vec<_> = args
            .iter()
            .map(|&Argument { hiding, name, value }| Argument { hiding, name, value: dotted(value) })
            .collect();
        let mut values = match_arguments(span, &template, &args)?;
        for (value, &(_, hiding)) in values.iter_mut().zip(&template.parameters) {
            if hiding == Hiding::Instance && matches!(value.kind, PatternKind::Wildcard) {
                *value = dotted(Expr { span, kind: ExprKind::Instance });
            }
        }
        let missing: &[(Symbol, Hiding)] = &template.parameters[values.len()..];
        let mut bindings = Vec::new();
        for &(name, hiding) in missing {
            let (binding, var) = self.invented_binding(span, name, hiding);
            bindings.push(binding);
            values.push(dotted(var));
        }
        let mut value = self.pattern_as_expr(&template.instantiate(arena, span, &values));
        if !bindings.is_empty() {
            value = Expr { span, kind: ExprKind::Lambda(self.slice(&bindings), self.alloc(value)) };
        }
        Ok(self.apply(value, self.slice(projected)))
    }

    fn pattern_as_expr(&self, pattern: &Pattern<'a>) -> Expr<'a> {
        let span = pattern.span;
        let convert = |pattern| grow(|| self.pattern_as_expr(pattern));
        let kind = match pattern.kind {
            PatternKind::Dot(expr) => return *expr,
            PatternKind::Literal(literal) => ExprKind::Literal(literal),
            PatternKind::Con(names, args) => {
                let arg = |arg: &'a PatternArg<'a>| Argument {
                    hiding: arg.hiding,
                    name: arg.name,
                    value: match (arg.hiding, arg.value.kind) {
                        (Hiding::Instance, PatternKind::Absurd) => Expr { span, kind: ExprKind::Instance },
                        _ => convert(&arg.value),
                    },
                };
                self.apply(
                    Expr { span, kind: ExprKind::Con(names) },
                    self.arena.alloc_slice_fill_iter(args.iter().map(arg)),
                )
            }
            PatternKind::Record(fields) => {
                let field = |it: &Assignment<'a, Pattern<'a>>| Assignment {
                    span,
                    field: it.field,
                    value: self.alloc(convert(it.value)),
                };
                let fields = self.slice(&fields.iter().map(field).collect::<Vec<_>>());
                ExprKind::Record(self.alloc(RecordExpr { fields, offered: &[], moment: self.reach.now() }))
            }
            _ => ExprKind::Underscore,
        };
        Expr { span, kind }
    }
}
