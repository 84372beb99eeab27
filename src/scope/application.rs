//! Applications: heads and arguments, operators, sections and `syntax`.

use bumpalo::collections::Vec as BumpVec;
use smallvec::SmallVec;

use super::ast::*;
use super::env::Target;
use super::expr::{invalid, sort_at};
use super::lookup::Meaning;
use super::namespace::{Kind, Sort};
use super::notation::{Element, Parameter};
use super::operators::{Operation, Tree};
use super::resolver::Resolver;
use crate::diagnostic::{Fallible, Span};
use crate::stack::grow;
use crate::syntax::concrete as c;
use crate::syntax::symbol::Symbol;
use crate::syntax::words::{Word, split_level};

pub(super) fn visible<T>(value: T) -> Argument<T> {
    Argument { hiding: Hiding::Visible, name: None, value }
}

impl<'a> Operation<'a> {
    /// The operands in the order of the arguments that they are, with each one's number.
    pub(super) fn arguments(&self) -> SmallVec<[(u32, Parameter, Option<Tree<'a>>); 4]> {
        let form = self.operator.form;
        let plain = Parameter { hiding: Hiding::Visible, label: None, binders: 0 };
        let argument = |(element, operand)| match element {
            Element::Hole(number) => Some((number, form.parameters.map_or(plain, |all| all[number as usize]), operand)),
            _ => None,
        };
        let mut arguments: SmallVec<[_; 4]> = self.slots().filter_map(argument).collect();
        arguments.sort_unstable_by_key(|&(number, ..)| number);
        arguments
    }

    fn slots(&self) -> impl Iterator<Item = (Element<u32>, Option<Tree<'a>>)> {
        let slots = self.operator.form.elements.iter().filter(|element| !matches!(element, Element::Word(_)));
        slots.copied().zip(self.operands.iter().copied())
    }
}

impl<'a> Resolver<'a, '_> {
    #[inline(always)]
    pub(super) fn tree(&mut self, tree: Tree<'a>) -> Expr<'a> {
        if let Tree::Leaf(expr) = tree { self.expr(expr) } else { self.branch(tree) }
    }

    fn branch(&mut self, tree: Tree<'a>) -> Expr<'a> {
        let kind = grow(|| self.application(tree));
        self.or_error(tree.span(), kind)
    }

    pub(super) fn application(&mut self, tree: Tree<'a>) -> Fallible<ExprKind<'a>> {
        match tree {
            Tree::Operation(operation) => self.operation(operation, &[]),
            Tree::Plain([c::Expr { span, kind: c::ExprKind::Name(word) }, rest @ ..]) => {
                let args = self.arena.alloc_slice_fill_with(rest.len(), |at| self.argument(Tree::Leaf(&rest[at])));
                self.name_applied(&c::Name { span: *span, word }.path(), args)
            }
            _ => self.other_application(tree),
        }
    }

    #[inline(never)]
    fn other_application(&mut self, tree: Tree<'a>) -> Fallible<ExprKind<'a>> {
        // `((f a) b) c` is one application, found without copying a spine for each bracket.
        let mut inner_layers = Vec::new();
        let mut head = tree.spine().0;
        while let Tree::Leaf(expr) = head
            && let c::ExprKind::Row(items) = expr.without_parens().kind
        {
            let inner = self.parse_row(items)?;
            inner_layers.push(inner);
            head = inner.spine().0;
        }
        let layers = inner_layers.iter().rev().chain([&tree]);
        if let Tree::Leaf(expr) = head
            && let c::ExprKind::Keyword(keyword) = expr.without_parens().kind
        {
            return self.keyword(expr.span, keyword, layers.flat_map(|layer| layer.spine().1));
        }
        let count = layers.clone().map(|layer| layer.spine().1.len()).sum();
        let mut args = BumpVec::with_capacity_in(count, self.arena);
        for layer in layers {
            layer.spine().1.for_each(|argument| args.push(self.argument(argument)));
        }
        let args = args.into_bump_slice();
        match (head, head.as_path()) {
            (Tree::Operation(operation), _) => self.operation(operation, args),
            (_, Some(path)) => self.name_applied(&path, args),
            _ => {
                let head = self.tree(head);
                Ok(self.apply(head, args))
            }
        }
    }

    /// A word that is a variable, or a definition with no namesake. Most are.
    #[inline(always)]
    pub(super) fn simple_name(&mut self, span: Span, word: &'a Word<'a>) -> Option<ExprKind<'a>> {
        let (newest, is_alone) = {
            let mut leaders = self.env.leaders(word);
            (leaders.next()?, leaders.next().is_none())
        };
        let kind = match newest {
            Target::Var(var) => self.mention_variable(var),
            Target::Name(held, Kind::Defined) if is_alone => ExprKind::Def(*self.name_of(span, Kind::Defined, held)),
            _ => return None,
        };
        self.note_use(span, &word.text, [newest]);
        Some(kind)
    }

    pub(super) fn name_applied(&mut self, path: &c::Path<'a>, args: &'a [Arg<'a>]) -> Fallible<ExprKind<'a>> {
        let span = path.span;
        match path.modules.is_empty().then(|| self.simple_name(span, path.word)).flatten() {
            Some(kind) => Ok(self.apply(Expr { span, kind }, args)),
            None => self.other_name_applied(path, args),
        }
    }

    #[inline(never)]
    fn other_name_applied(&mut self, path: &c::Path<'a>, args: &'a [Arg<'a>]) -> Fallible<ExprKind<'a>> {
        let span = path.span;
        let only = {
            let mut leaders = self.env.leaders(path.word);
            leaders.next().filter(|_| path.modules.is_empty() && leaders.next().is_none())
        };
        let meaning = match only {
            Some(only) if !self.env.leads_run(only) => self.choose(span, path, &[only])?,
            Some(only) if let Some(run) = self.run(only) => Some(run),
            None if let Some(run) = self.qualified_run(path, |_| true) => Some(run),
            _ => self.lookup(path)?,
        };
        if let Some(meaning) = meaning {
            return self.applied(span, Some(path.word), &meaning, args);
        }
        let kind = self.sort_with_level(path).ok_or_else(|| self.unknown_name(path))??;
        Ok(self.apply(Expr { span, kind }, args))
    }

    /// `Set₁`, which is no name of its own.
    fn sort_with_level(&mut self, path: &c::Path<'a>) -> Option<Fallible<ExprKind<'a>>> {
        let (word, level) = (path.word.base?, split_level(path.word.text)?.1);
        let targets = self.targets(&c::Path { word, ..*path });
        match self.choose(path.span, path, &targets).ok()?? {
            Meaning::Names(Kind::Sort(sort), _) if sort != Sort::LevelUniv => Some(sort_at(path.span, sort, level)),
            _ => None,
        }
    }

    #[inline]
    pub(super) fn applied(
        &mut self,
        span: Span,
        word: Option<&'a Word<'a>>,
        meaning: &Meaning,
        args: &'a [Arg<'a>],
    ) -> Fallible<ExprKind<'a>> {
        if let Meaning::Names(Kind::Synonym, all) = meaning {
            return self.synonym_expr(span, all, args);
        }
        let kind = self.head(span, word, meaning)?;
        Ok(self.apply(Expr { span, kind }, args))
    }

    #[inline(always)]
    pub(super) fn apply(&self, head: Expr<'a>, args: &'a [Arg<'a>]) -> ExprKind<'a> {
        match head.kind {
            _ if args.is_empty() => head.kind,
            ExprKind::App(function, earlier) => ExprKind::App(function, self.joined(earlier, args)),
            _ => ExprKind::App(self.alloc(head), args),
        }
    }

    #[inline(never)]
    fn joined(&self, earlier: &[Arg<'a>], later: &[Arg<'a>]) -> &'a [Arg<'a>] {
        self.slice(&[earlier, later].concat())
    }

    #[inline(always)]
    pub(super) fn argument(&mut self, tree: Tree<'a>) -> Arg<'a> {
        match tree {
            Tree::Leaf(c::Expr { kind: c::ExprKind::Braced(..) | c::ExprKind::Dotted(..), .. }) => {
                self.marked_argument(tree)
            }
            _ => visible(self.tree(tree)),
        }
    }

    #[inline(never)]
    fn marked_argument(&mut self, tree: Tree<'a>) -> Arg<'a> {
        match tree {
            Tree::Leaf(&c::Expr { kind: c::ExprKind::Braced(hiding, label, inner), span }) => {
                Argument { hiding, name: self.label(span, label), value: self.expr(inner) }
            }
            Tree::Leaf(&c::Expr { kind: c::ExprKind::Dotted(Relevance::Irrelevant, inner), span }) => {
                let kind = match self.expr(inner).kind {
                    ExprKind::Proj(names) => Ok(ExprKind::PostfixProj(names)),
                    ExprKind::Error => Ok(ExprKind::Error),
                    _ => Err(invalid(span, "a dotted expression").note("only a field can follow `.` in an expression")),
                };
                visible(self.or_error(span, kind))
            }
            _ => visible(self.tree(tree)),
        }
    }

    /// The `x` of an argument `{x = e}`. Only a binder can be named `_`.
    pub(super) fn label(&mut self, span: Span, label: Option<&Word<'a>>) -> Option<Symbol> {
        if label?.is_underscore() {
            self.error("parse-error", span, "an argument cannot be named `_`");
        }
        label.map(|label| label.symbol)
    }

    #[inline(never)]
    fn operation(&mut self, operation: &Operation<'a>, extra: &'a [Arg<'a>]) -> Fallible<ExprKind<'a>> {
        let (args, sections) = self.operands(operation)?;
        let meaning = self.operator_meaning(operation)?;
        let word = if let Meaning::Names(Kind::Variable, _) = meaning {
            self.env.word(operation.operator.symbol)
        } else {
            None
        };
        if sections.is_empty() {
            let args = if extra.is_empty() { args } else { self.joined(args, extra) };
            return self.applied(operation.name_span, word, &meaning, args);
        }
        let span = operation.span;
        let body = Expr { span, kind: self.applied(operation.name_span, word, &meaning, args)? };
        Ok(self.apply(Expr { span, kind: ExprKind::Lambda(self.slice(&sections), self.alloc(body)) }, extra))
    }

    /// The arguments of an operation, and a binding for each operand that a section leaves out.
    pub(super) fn operands(&mut self, operation: &Operation<'a>) -> Fallible<(&'a [Arg<'a>], Vec<Binding<'a>>)> {
        let (mut args, mut sections) = (BumpVec::with_capacity_in(operation.operands.len(), self.arena), Vec::new());
        if operation.operator.form.parameters.is_none() && operation.operands.iter().all(Option::is_some) {
            operation.operands.iter().flatten().for_each(|&tree| args.push(visible(self.tree(tree))));
            return Ok((args.into_bump_slice(), sections));
        }
        for (number, parameter, operand) in operation.arguments() {
            let value = match operand {
                Some(tree) if parameter.binders == 0 => self.tree(tree),
                Some(tree) => self.scoped(|this| this.abstracted(operation, number, parameter.binders, tree))?,
                None => {
                    let (binding, var) = self.invented_binding(operation.name_span, Symbol::new("x"), Hiding::Visible);
                    sections.push(binding);
                    var
                }
            };
            args.push(Argument { hiding: parameter.hiding, name: parameter.label, value });
        }
        Ok((args.into_bump_slice(), sections))
    }

    /// A binding that no name in the source can refer to, and its variable.
    pub(super) fn invented_binding(&mut self, span: Span, name: Symbol, hiding: Hiding) -> (Binding<'a>, Expr<'a>) {
        let var = self.fresh_var();
        let binder = Binder { span, var, name, label: None, hiding, attributes: Default::default(), pattern: None };
        (Binding::Vars(self.slice(&[binder]), None), Expr { span, kind: ExprKind::Var(var) })
    }

    /// An argument that a `syntax` declaration makes a function of.
    fn abstracted(
        &mut self,
        operation: &Operation<'a>,
        argument: u32,
        count: u32,
        body: Tree<'a>,
    ) -> Fallible<Expr<'a>> {
        let mut bindings = SmallVec::<[Binding<'a>; 2]>::new();
        for position in 0..count {
            let mut binder = c::Binder::plain(c::Name { span: operation.name_span, word: self.env.words[0] });
            let slot = operation.slots().find(|(element, _)| *element == Element::Binder(argument, position));
            if let Some((_, Some(Tree::Leaf(expr)))) = slot {
                binder.name.span = expr.span;
                match expr.kind {
                    c::ExprKind::Name(word) => binder.name.word = word,
                    c::ExprKind::As(word, pattern) => (binder.name.word, binder.pattern) = (word, Some(pattern)),
                    c::ExprKind::Underscore => {}
                    _ => binder.pattern = Some(expr),
                }
            }
            bindings.push(Binding::Vars(self.binders(&[binder])?, None));
        }
        let body = self.tree(body);
        Ok(Expr { span: body.span, kind: ExprKind::Lambda(self.slice(&bindings), self.alloc(body)) })
    }
}
