//! From a row of expressions to trees of applications, using only the notations whose words are all in the row.

use smallvec::SmallVec;

use super::ast::Assoc;
use super::candidates::DEFAULT_FIXITY;
use super::env::{Form, Target};
use super::lookup::{Meaning, Targets};
use super::mixfix::{Node, Shape, Token};
use super::resolver::{FOLLOW_ON, Resolver};
use crate::diagnostic::{Fallible, Problem, Span};
use crate::stack::grow;
use crate::syntax::concrete::{Expr, ExprKind, Path};
use crate::syntax::symbol::Symbol;
/// A left-hand side has a few parses that are not patterns. This many means that it is ambiguous anyway.
const MOST_PATTERN_PARSES: usize = 256;

#[derive(Clone, Copy)]
pub(super) enum Tree<'a> {
    Leaf(&'a Expr<'a>),
    /// A head and its arguments, where the row has no operator.
    Plain(&'a [Expr<'a>]),
    /// A head and its arguments.
    Apply(&'a [Tree<'a>]),
    Operation(&'a Operation<'a>),
}

pub(super) struct Operation<'a> {
    pub(super) span: Span,
    /// From its first word to its last.
    pub(super) name_span: Span,
    pub(super) operator: &'a Operator<'a>,
    /// One for each hole and binder of the notation, in the order written. `None` is the `_` of a section.
    pub(super) operands: &'a [Option<Tree<'a>>],
}

#[derive(Clone, Copy)]
pub(super) struct Operator<'a> {
    pub(super) symbol: Symbol,
    pub(super) form: &'a Form<'a>,
    pub(super) targets: &'a [Target],
    /// Whether its one target stands for a whole run.
    is_run: bool,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Mode {
    Expression,
    /// A head and the arguments of a module, of which no operator may take the head.
    Arguments,
    /// With the name of the function being defined, if that may occur.
    Pattern(Option<Symbol>),
}

impl Mode {
    #[inline]
    pub(super) fn is_pattern(self) -> bool {
        matches!(self, Mode::Pattern(_))
    }
}

impl<'a> Tree<'a> {
    #[inline]
    pub(super) fn span(self) -> Span {
        match self {
            Tree::Leaf(expr) => expr.span,
            Tree::Plain(items) => items[0].span.to(items[items.len() - 1].span),
            Tree::Apply(trees) => trees[0].span().to(trees[trees.len() - 1].span()),
            Tree::Operation(operation) => operation.span,
        }
    }

    pub(super) fn as_path(self) -> Option<Path<'a>> {
        if let Tree::Leaf(expr) = self { expr.without_parens().as_path() } else { None }
    }

    /// The head of an application and its arguments. Anything else is its own head.
    #[inline]
    pub(super) fn spine(self) -> (Tree<'a>, impl ExactSizeIterator<Item = Tree<'a>> + DoubleEndedIterator + Clone) {
        let (head, length) = match self {
            Tree::Plain(items) => (Tree::Leaf(&items[0]), items.len()),
            Tree::Apply(trees) => (trees[0], trees.len()),
            _ => (self, 1),
        };
        let argument = move |index: usize| match self {
            Tree::Plain(items) => Tree::Leaf(&items[index]),
            Tree::Apply(trees) => trees[index],
            _ => self,
        };
        (head, (1..length).map(argument))
    }
}

impl<'a> Resolver<'a, '_> {
    /// The one parse of an expression's row.
    #[inline]
    pub(super) fn parse_row(&mut self, items: &'a [Expr<'a>]) -> Fallible<Tree<'a>> {
        self.parse_row_as(items, Mode::Expression, |_, _| true)
    }

    /// The one parse that `is_valid`. A parse that has no rival is not tested.
    #[inline]
    pub(super) fn parse_row_as(
        &mut self,
        items: &'a [Expr<'a>],
        mode: Mode,
        is_valid: impl Fn(&mut Self, Tree<'a>) -> bool,
    ) -> Fallible<Tree<'a>> {
        if self.may_have_operators(items) { self.only_parse(items, mode, &is_valid) } else { Ok(Tree::Plain(items)) }
    }

    #[inline(never)]
    fn only_parse(
        &mut self,
        items: &'a [Expr<'a>],
        mode: Mode,
        is_valid: &dyn Fn(&mut Self, Tree<'a>) -> bool,
    ) -> Fallible<Tree<'a>> {
        let mut parses = SmallVec::new();
        self.find_parses(items, mode, &mut parses)?;
        if let [tree] = parses[..] {
            return Ok(tree);
        }
        let operators: SmallVec<[_; 4]> = self.candidates.all.iter().map(|it| (it.symbol, it.fixity)).collect();
        parses.retain(|tree| is_valid(self, *tree));
        let (code, message) = match (&parses[..], mode) {
            ([tree], _) => return Ok(*tree),
            ([], _) if self.env.is_incomplete => (FOLLOW_ON, ""),
            ([], Mode::Expression | Mode::Arguments) => {
                ("no-parse", "the operators in this expression do not fit together")
            }
            ([], Mode::Pattern(_)) => ("no-parse", "the operators in this pattern do not fit together"),
            _ => ("ambiguous-parse", "the operators here can be grouped in more than one way"),
        };
        let mut problem = Problem::error(code, Tree::Plain(items).span(), message);
        for (symbol, fixity) in operators.into_iter().take(8) {
            let (assoc, level) = fixity.unwrap_or(DEFAULT_FIXITY);
            let keyword = match assoc {
                Assoc::Left => "infixl",
                Assoc::Right => "infixr",
                Assoc::Neither => "infix",
            };
            problem.notes.push(format!("in scope: {keyword} {level} {symbol}"));
        }
        Err(problem)
    }

    fn find_parses(&mut self, items: &'a [Expr<'a>], mode: Mode, parses: &mut SmallVec<[Tree<'a>; 2]>) -> Fallible<()> {
        self.gather(items, mode);
        if self.candidates.all.is_empty() {
            if !mode.is_pattern() || items.iter().filter_map(Expr::as_path).all(|path| self.is_operand(&path, mode)) {
                parses.push(Tree::Plain(items));
            }
            return Ok(());
        }
        self.chart.tokens.clear();
        for (number, item) in (0..).zip(items) {
            self.push_tokens(number, item, mode);
        }
        self.candidates.write_rules(self.chart.tokens.len() > items.len(), &mut self.rules);
        let wanted = if mode == Mode::Expression { 2 } else { MOST_PATTERN_PARSES };
        if self.chart.parse(&self.rules, wanted).is_err() {
            let message = "the operators here can be grouped in too many ways to try; add parentheses";
            return Err(Problem::error("ambiguous-parse", Tree::Plain(items).span(), message));
        }
        let operators = &*self.arena.alloc_slice_fill_iter(self.candidates.all.iter().map(|candidate| Operator {
            symbol: candidate.symbol,
            form: candidate.form,
            targets: self.arena.alloc_slice_fill_iter(candidate.targets.iter().copied()),
            is_run: candidate.is_run,
        }));
        for &root in &self.chart.roots {
            let tree = self.read_tree(root, items, operators);
            if mode != Mode::Arguments || matches!(tree.spine().0, Tree::Leaf(_)) {
                parses.push(tree);
            }
        }
        Ok(())
    }

    /// A word of a notation is no operand unless it is also a name. In a pattern, where any other word is a new
    /// variable, that goes for the notations and names that can head a pattern.
    #[inline]
    fn is_operand(&mut self, path: &Path<'a>, mode: Mode) -> bool {
        if let (Mode::Pattern(_), []) = (mode, path.modules) {
            return !self.env.notations(path.word).any(|bound| bound.target.overloads())
                || self.env.leaders(path.word).any(Target::overloads);
        }
        let may_be_none = match path.word.parts {
            [] => self.candidates.has_part(path.word),
            // An operator that a notation binds is not yet in scope when the row around it is parsed.
            _ => self.candidates.binds || path.word.pieces().any(|piece| self.candidates.has_part(piece)),
        };
        match path.modules {
            _ if !may_be_none => true,
            [] => self.env.leaders(path.word).next().is_some(),
            _ => !self.targets(path).is_empty(),
        }
    }

    #[inline]
    fn push_tokens(&mut self, item: u32, expr: &Expr<'a>, mode: Mode) {
        use ExprKind::{As, Name, Paren, Record, Underscore};
        let is_binder = matches!(expr.kind, Name(_) | Underscore | Paren(_) | As(..) | Record(_));
        let mut whole = Token { shape: Shape::Other, item, width: 1, is_operand: true, is_binder };
        if let Some(path) = expr.as_path() {
            whole.is_operand = self.is_operand(&path, mode);
            if !path.word.parts.is_empty() && !mode.is_pattern() {
                return self.push_parts(whole, &path);
            }
            if self.candidates.has_part(path.word) {
                whole.shape = Shape::Word(path.word.index, self.candidates.qualifier(path.modules));
            }
        }
        self.chart.tokens.push(whole);
    }

    /// A name with holes, which may be a section.
    #[inline(never)]
    fn push_parts(&mut self, whole: Token, path: &Path<'a>) {
        let (mut qualifier, parts) = (self.candidates.qualifier(path.modules), path.word.parts);
        for (position, part) in parts.iter().enumerate() {
            let shape = match part {
                Some(word) => Shape::Word(word.index, std::mem::take(&mut qualifier)),
                None if position == 0 => Shape::Leading,
                None if position + 1 == parts.len() => Shape::Trailing,
                None => Shape::Inner,
            };
            self.chart.tokens.push(match position {
                0 => Token { shape, width: parts.len() as u32, ..whole },
                _ => Token { shape, item: whole.item, width: 0, is_operand: false, is_binder: false },
            });
        }
    }

    #[inline(always)]
    fn read_tree(&self, root: u32, items: &'a [Expr<'a>], operators: &'a [Operator<'a>]) -> Tree<'a> {
        match self.chart.nodes[root as usize] {
            Node::Items(first, last) if first == last => Tree::Leaf(&items[first as usize]),
            Node::Items(first, last) => Tree::Plain(&items[first as usize..=last as usize]),
            _ => grow(|| self.read_branch(root, items, operators)),
        }
    }

    fn read_branch(&self, root: u32, items: &'a [Expr<'a>], operators: &'a [Operator<'a>]) -> Tree<'a> {
        let node = |index: u32| self.chart.nodes.get(index as usize).copied();
        if let Some(Node::Operation { operator, operands: mut list, items: (first, last) }) = node(root) {
            let operator = &operators[operator as usize];
            let count = operator.form.elements.len() - operator.form.words().count();
            let operands = self.arena.alloc_slice_fill_copy(count, None);
            let name_span = items[first as usize].span.to(items[last as usize].span);
            let mut span = name_span;
            for slot in operands.iter_mut().rev() {
                let Some(Node::Operands(earlier, operand)) = node(list) else { break };
                if !matches!(node(operand), Some(Node::Placeholder)) {
                    span = span.to(slot.insert(self.read_tree(operand, items, operators)).span());
                }
                list = earlier;
            }
            return Tree::Operation(self.arena.alloc(Operation { span, name_span, operator, operands }));
        }
        let (mut trees, mut head) = (SmallVec::<[Tree<'a>; 8]>::new(), root);
        while let Some(Node::Apply(function, argument)) = node(head) {
            trees.push(self.read_tree(argument, items, operators));
            head = function;
        }
        match self.read_tree(head, items, operators) {
            Tree::Plain(items) => trees.extend(items.iter().rev().map(Tree::Leaf)),
            head => trees.push(head),
        }
        trees.reverse();
        Tree::Apply(self.arena.alloc_slice_copy(&trees))
    }

    pub(super) fn operator_meaning(&self, operation: &Operation<'a>) -> Fallible<Meaning> {
        let Operator { symbol, mut targets, is_run, .. } = *operation.operator;
        if let Some(word) = self.env.word(symbol).filter(|word| self.env.hides_variable(word))
            && self.env.targets(word).any(|target| target == targets[0])
        {
            return Err(self.ambiguous(operation.name_span, &symbol, &self.env.targets(word).collect::<Targets>()));
        }
        if is_run {
            match self.run(targets[0]) {
                Some(run) => return Ok(run),
                None => targets = self.slice(&self.env.members(targets[0]).collect::<Targets>()),
            }
        }
        let meaning = self.choose(operation.name_span, &symbol, targets)?;
        meaning.ok_or_else(|| self.ambiguous(operation.name_span, &symbol, targets))
    }
}
