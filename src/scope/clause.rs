//! Clauses: their patterns, `with`, `rewrite` and `where`.

use smallvec::SmallVec;

use super::application::visible;
use super::ast::*;
use super::lhs::{self, Head};
use super::lines::{Line, hiding_of};
use super::operators::Tree;
use super::pattern::{PatternArgs, Repeats};
use super::resolver::Resolver;
use crate::diagnostic::{Fallible, Problem, Span};
use crate::stack::grow;
use crate::syntax::concrete as c;
use crate::syntax::words::Word;

type Patterns<'a> = (&'a [PatternArg<'a>], &'a [PatternArg<'a>]);

impl<'a> Resolver<'a, '_> {
    pub(super) fn clauses(&mut self, function: &'a Word<'a>, decls: &'a [c::Decl<'a>]) -> &'a [Clause<'a>] {
        let lines = self.lines_of(decls);
        self.lines(function, &lines, &[])
    }

    /// `enclosing` are the subjects of the `with`s that the lines belong to, outermost first.
    fn lines(
        &mut self,
        function: &'a Word<'a>,
        mut lines: &[Line<'a>],
        enclosing: &[c::Subject<'a>],
    ) -> &'a [Clause<'a>] {
        let mut clauses = SmallVec::<[Clause<'a>; 4]>::new();
        while let Some((&line, rest)) = lines.split_first() {
            let (subclauses, rest) = rest.split_at(line.subclauses);
            let pending = self.where_modules.len();
            let last = line.clause.local.and_then(|local| local.decls.last());
            let extent = last.map_or(line.clause.span, |last| line.clause.span.to(last.span));
            let clause =
                self.within(extent, |this| this.scoped(|this| this.clause(function, line, subclauses, enclosing)));
            match clause {
                Ok(clause) => clauses.push(clause),
                Err(problem) => self.report(*problem),
            }
            if enclosing.is_empty() && self.where_modules.len() > pending {
                self.bind_where_modules(pending);
            }
            lines = rest;
        }
        self.slice(&clauses)
    }

    fn clause(
        &mut self,
        function: &'a Word<'a>,
        line: Line<'a>,
        subclauses: &[Line<'a>],
        enclosing: &[c::Subject<'a>],
    ) -> Fallible<Clause<'a>> {
        let c::Clause { span, lhs, with, .. } = *line.clause;

        let outside = self.env.mark();
        let mut spine = lhs::Steps::new();
        self.spine(Head::Named(function), line.lhs, &mut spine)?;
        let (patterns, with_patterns) = self.patterns(lhs.span, &spine, enclosing)?;
        let after_patterns = self.env.mark();
        let steps = &*self.arena.alloc_slice_try_fill_iter(line.clause.steps.iter().map(|step| self.step(step)))?;
        let inherited = (!with.is_empty()).then(|| self.env.save(after_patterns));
        line.clause.local.into_iter().for_each(|local| self.lint().where_block(span, local));
        let local = line.clause.local.map(|local| self.where_block(span, local));
        let rhs = match (line.clause.rhs, inherited) {
            (Some(rhs), None) => Rhs::Expr(self.boxed(rhs)),
            (None, None) => Rhs::Absurd,
            (Some(_), Some(_)) => return Err(Problem::error("bad-with", span, "a clause with `with` cannot have `=`")),
            (None, Some(_)) if subclauses.is_empty() => {
                return Err(Problem::error("bad-with", span, "this `with` has no clauses"));
            }
            (None, Some(inherited)) => {
                let subjects: SmallVec<[_; 4]> = with.iter().map(|subject| self.subject(subject)).collect();
                // Of what this clause binds, its subclauses see only what its steps bound.
                self.env.restore(outside);
                self.env.replay(inherited);
                let enclosing = [&enclosing[..enclosing.len().saturating_sub(line.settled)], with].concat();
                let subjects = self.slice(&subjects);
                Rhs::With(subjects, grow(|| self.lines(function, subclauses, &enclosing)), line.settled as u32)
            }
        };
        Ok(Clause { span, lhs_span: lhs.span, patterns, with_patterns, steps, local, rhs })
    }

    fn subject(&mut self, subject: &'a c::Subject<'a>) -> Subject<'a> {
        let (relevance, value) = match subject.value.kind {
            c::ExprKind::Dotted(relevance, inner) => (relevance, inner),
            _ => (Relevance::Relevant, &subject.value),
        };
        let (hiding, value) = match value.kind {
            c::ExprKind::Braced(hiding, None, inner) => (hiding, inner),
            _ => (Hiding::Visible, value),
        };
        Subject { value: self.expr(value), hiding, relevance, remembered: subject.equation.is_some() }
    }

    fn equation(&mut self, name: c::Name<'a>, within: Span) -> PatternArg<'a> {
        let var = self.fresh_var();
        self.note_variable(name, var);
        self.bind_plain(name.word, var);
        visible(Pattern { span: within, kind: PatternKind::Var(var, name.word.symbol) })
    }

    /// Binds the variables of a left-hand side. Gives its patterns before and after the first `|`.
    fn patterns(
        &mut self,
        within: Span,
        spine: &[lhs::Step<'a>],
        subjects: &[c::Subject<'a>],
    ) -> Fallible<Patterns<'a>> {
        let equations = subjects.iter().map(|subject| Some(self.equation(subject.equation?, within)));
        let equations: SmallVec<[Option<PatternArg<'a>>; 2]> = equations.collect();
        let dividers: SmallVec<[u32; 4]> = subjects.iter().map(|subject| subject.value.span.start).collect();
        let first_bar = spine.iter().position(|step| matches!(step, lhs::Step::With(_))).unwrap_or(spine.len());
        let patterns = self.binding_patterns(within, Repeats::AreDotted(&dividers), |this, variables| {
            let mut subjects = subjects.iter().map(|subject| hiding_of(&subject.value)).zip(&equations).peekable();
            let mut patterns = PatternArgs::new();
            let omit = |patterns: &mut PatternArgs<'a>, (hiding, equation): (Hiding, &Option<PatternArg<'a>>)| {
                patterns.push(Argument {
                    hiding,
                    name: None,
                    value: Pattern { span: within, kind: PatternKind::Wildcard },
                });
                patterns.extend(*equation);
            };
            for step in spine {
                match *step {
                    lhs::Step::Argument(arg) => patterns.push(this.pattern_argument(arg, variables)?),
                    lhs::Step::Projection(span, names, placement) => {
                        patterns.push(visible(Pattern {
                            span: variables.place(span),
                            kind: PatternKind::Proj(names, placement),
                        }));
                    }
                    lhs::Step::With(expr) => {
                        if hiding_of(expr) != Hiding::Visible {
                            return Err(Problem::error(
                                "bad-with",
                                variables.place(expr.span),
                                "a hidden subject takes no pattern",
                            ));
                        }
                        while let Some(omitted) = subjects.next_if(|&(hiding, _)| hiding != Hiding::Visible) {
                            omit(&mut patterns, omitted);
                        }
                        let surplus = || {
                            Problem::error(
                                "bad-with",
                                variables.place(expr.span),
                                "no `with` has a subject for this pattern",
                            )
                        };
                        let (_, equation) = subjects.next().ok_or_else(surplus)?;
                        patterns.push(this.pattern_argument(visible(Tree::Leaf(expr)), variables)?);
                        patterns.extend(*equation);
                    }
                }
            }
            for omitted in subjects {
                if omitted.0 == Hiding::Visible {
                    return Err(Problem::error("bad-with", within, "this clause has too few patterns after `|`"));
                }
                omit(&mut patterns, omitted);
            }
            Ok(this.slice(&patterns))
        })?;
        Ok(patterns.split_at(first_bar))
    }

    fn step(&mut self, step: &'a c::Step<'a>) -> Fallible<Step<'a>> {
        Ok(match step {
            c::Step::Rewrite(equation) => Step::Rewrite(self.boxed(equation)),
            c::Step::Using(pattern, value) => {
                let binding = self.let_pattern(pattern, value, None)?;
                Step::Using(self.slice(&[binding]))
            }
            c::Step::Invert(pairs) => {
                let subjects: SmallVec<[_; 2]> = pairs.iter().map(|(_, subject)| self.subject(subject)).collect();
                let mut patterns = PatternArgs::new();
                for (pattern, subject) in *pairs {
                    let equation = subject.equation.map(|name| self.equation(name, name.span));
                    let argument = visible(Tree::Leaf(pattern));
                    patterns.push(self.binding_patterns(pattern.span, Repeats::Forbidden, |this, vars| {
                        this.pattern_argument(argument, vars)
                    })?);
                    patterns.extend(equation);
                }
                Step::Invert(self.slice(&subjects), self.slice(&patterns))
            }
        })
    }

    pub(super) fn lambda_clauses(&mut self, clauses: &'a [c::LambdaClause<'a>]) -> &'a [Clause<'a>] {
        let mut resolved = SmallVec::<[Clause<'a>; 2]>::new();
        for &c::LambdaClause { span, patterns, body } in clauses {
            let lhs_span = if patterns.is_empty() { span } else { Tree::Plain(patterns).span() };
            self.note_clause(lhs_span, body);
            let clause = self.scoped(|this| {
                let mut spine = lhs::Steps::new();
                this.lambda_spine(lhs_span, patterns, &mut spine)?;
                let (patterns, with_patterns) = this.patterns(lhs_span, &spine, &[])?;
                let rhs = body.map_or(Rhs::Absurd, |body| Rhs::Expr(this.boxed(body)));
                Ok(Clause { span, lhs_span, patterns, with_patterns, steps: &[], local: None, rhs })
            });
            resolved.extend(self.reported(clause));
        }
        self.slice(&resolved)
    }
}
