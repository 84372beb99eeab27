//! From a row of expressions to trees of applications, using only the notations whose words are all in the row.

use smallvec::{SmallVec, smallvec};

use super::ast::Assoc;
use super::env::{Env, Form, Target, same_words};
use super::lookup::{Meaning, Targets};
use super::mixfix::{Chart, Edge, Node, Rule, Shape, Token};
use super::notation::Element;
use super::resolver::{FOLLOW_ON, Resolver};
use crate::diagnostic::{Fallible, Problem, Span};
use crate::stack::grow;
use crate::syntax::concrete::{Expr, ExprKind, Path};
use crate::syntax::symbol::Symbol;
use crate::syntax::words::Word;

const DEFAULT_FIXITY: (Assoc, f64) = (Assoc::Neither, 20.0);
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
    pub(super) operator: Operator<'a>,
    /// One for each hole and binder of the notation, in the order written. `None` is the `_` of a section.
    pub(super) operands: &'a [Option<Tree<'a>>],
}

#[derive(Clone, Copy)]
pub(super) struct Operator<'a> {
    pub(super) symbol: Symbol,
    pub(super) form: &'a Form<'a>,
    pub(super) targets: &'a [Target],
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
    fn is_pattern(self) -> bool {
        matches!(self, Mode::Pattern(_))
    }
}

impl<'a> Tree<'a> {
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

struct Candidate<'a> {
    symbol: Symbol,
    form: &'a Form<'a>,
    fixity: Option<(Assoc, f64)>,
    qualifier: u32,
    targets: Targets,
}

/// What the parsing of one row needs, kept for the next.
#[derive(Default)]
pub(super) struct Rows<'a> {
    chart: Chart,
    candidates: Vec<Candidate<'a>>,
    qualifiers: Vec<&'a [&'a Word<'a>]>,
    /// For each word, the last row that had it as a piece, and the last in which its notations were gathered.
    seen: Vec<(u32, u32)>,
    row: u32,
}

impl<'a> Rows<'a> {
    fn qualifier(&mut self, modules: &'a [&'a Word<'a>]) -> u32 {
        if modules.is_empty() {
            return 0;
        }
        let known = self.qualifiers.iter().position(|other| same_words(other, modules));
        1 + known.unwrap_or_else(|| {
            self.qualifiers.push(modules);
            self.qualifiers.len() - 1
        }) as u32
    }

    /// Overloaded operators at one level are one candidate, as in Agda.
    fn add(&mut self, env: &Env<'a>, symbol: Symbol, form: &'a Form<'a>, qualifier: u32, target: Target) {
        let has_it = |other: &Candidate<'a>| {
            (other.symbol, other.qualifier) == (symbol, qualifier)
                && other.targets.iter().any(|&it| env.same(it, target))
        };
        if !form.words().all(|word| self.seen[word as usize].0 == self.row) || self.candidates.iter().any(has_it) {
            return;
        }
        let twin = self.candidates.iter_mut().find(|other| {
            (other.symbol, other.qualifier) == (symbol, qualifier)
                && (other.form.elements, other.form.parameters) == (form.elements, form.parameters)
                && other.fixity.zip(form.fixity).is_none_or(|(left, right)| left.1 == right.1)
        });
        let Some(twin) = twin else {
            let targets = smallvec![target];
            return self.candidates.push(Candidate { symbol, form, fixity: form.fixity, qualifier, targets });
        };
        twin.targets.push(target);
        twin.fixity = match (twin.fixity, form.fixity) {
            (Some(left), Some(right)) if left.0 != right.0 => Some((Assoc::Neither, left.1)),
            (left, right) => left.or(right),
        };
    }

    fn rules(&self, has_sections: bool) -> SmallVec<[Rule<'a>; 8]> {
        let mut rules = SmallVec::new();
        for (operator, candidate) in (0..).zip(&self.candidates) {
            let elements = candidate.form.elements;
            let edges = |element: Option<&Element<u32>>| match element {
                Some(Element::Hole(_)) if has_sections && candidate.form.parameters.is_none() => {
                    &[Edge::Operand, Edge::Placeholder][..]
                }
                Some(Element::Hole(_)) => &[Edge::Operand],
                _ => &[Edge::Closed],
            };
            let (assoc, level) = candidate.fixity.unwrap_or(DEFAULT_FIXITY);
            for &left in edges(elements.first()) {
                for &right in edges(elements.last()) {
                    let core = usize::from(left != Edge::Closed)..elements.len() - usize::from(right != Edge::Closed);
                    let qualifier = candidate.qualifier;
                    rules.push(Rule { operator, core: &elements[core], qualifier, left, right, assoc, level });
                }
            }
        }
        rules
    }
}

impl<'a> Resolver<'a, '_> {
    /// The one parse of an expression's row.
    #[inline]
    pub(super) fn parse_row(&mut self, items: &'a [Expr<'a>]) -> Fallible<Tree<'a>> {
        self.parse_row_as(items, Mode::Expression, |_, _| true)
    }

    /// The one parse that `is_valid`. A parse that has no rival is not tested.
    pub(super) fn parse_row_as(
        &mut self,
        items: &'a [Expr<'a>],
        mode: Mode,
        is_valid: impl Fn(&mut Self, Tree<'a>) -> bool,
    ) -> Fallible<Tree<'a>> {
        if !self.may_have_operators(items) {
            return Ok(Tree::Plain(items));
        }
        let mut parses = self.parses(items, mode)?;
        let candidates = self.rows.candidates.iter().map(|candidate| (candidate.symbol, candidate.fixity));
        let operators: SmallVec<[_; 4]> = if parses.len() == 1 { SmallVec::new() } else { candidates.collect() };
        if parses.len() > 1 {
            parses.retain(|tree| is_valid(self, *tree));
        }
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

    #[inline]
    fn may_have_operators(&self, items: &[Expr<'a>]) -> bool {
        items.iter().any(|item| match item.kind {
            ExprKind::Name(word) => self.env.is_notation_word(word) || !word.parts.is_empty(),
            kind => matches!(kind, ExprKind::Qualified(_)),
        })
    }

    fn parses(&mut self, items: &'a [Expr<'a>], mode: Mode) -> Fallible<SmallVec<[Tree<'a>; 2]>> {
        self.gather(items, mode);
        let is_operand =
            |this: &mut Self, item: &Expr<'a>| item.as_path().is_none_or(|path| this.is_operand(&path, mode));
        if self.rows.candidates.is_empty() {
            let is_plain = !mode.is_pattern() || items.iter().all(|item| is_operand(self, item));
            return Ok(is_plain.then_some(Tree::Plain(items)).into_iter().collect());
        }
        self.rows.chart.tokens.clear();
        for (number, item) in (0..).zip(items) {
            let is_operand = is_operand(self, item);
            self.push_tokens(number, item, mode, is_operand);
        }
        let rules = self.rows.rules(self.rows.chart.tokens.len() > items.len());
        let wanted = if mode == Mode::Expression { 2 } else { MOST_PATTERN_PARSES };
        let Ok(roots) = self.rows.chart.parse(&rules, wanted) else {
            let message = "the operators here can be grouped in too many ways to try; add parentheses";
            return Err(Problem::error("ambiguous-parse", Tree::Plain(items).span(), message));
        };
        let operators = self.rows.candidates.iter().map(|candidate| Operator {
            symbol: candidate.symbol,
            form: candidate.form,
            targets: self.arena.alloc_slice_copy(&candidate.targets),
        });
        let operators: SmallVec<[Operator<'a>; 4]> = operators.collect();
        let trees = roots.into_iter().map(|root| self.read_tree(root, items, &operators));
        Ok(trees.filter(|tree| mode != Mode::Arguments || matches!(tree.spine().0, Tree::Leaf(_))).collect())
    }

    /// Finds the candidates of a row.
    fn gather(&mut self, items: &'a [Expr<'a>], mode: Mode) {
        let pieces = |word: &'a Word<'a>| word.pieces().filter(move |_| !mode.is_pattern() || word.parts.is_empty());
        let admits = |symbol, target| match (mode, target) {
            (Mode::Pattern(_), Target::Name(_, kind)) if kind.overloads() => true,
            (Mode::Pattern(function), _) => function == Some(symbol),
            (Mode::Expression | Mode::Arguments, _) => true,
        };
        self.rows.candidates.clear();
        self.rows.qualifiers.clear();
        self.rows.seen.resize(self.env.words.len(), (0, 0));
        self.rows.row += 1;
        let row = self.rows.row;
        for piece in items.iter().filter_map(Expr::as_path).flat_map(|path| pieces(path.word)) {
            self.rows.seen[piece.index as usize].0 = row;
        }
        for path in items.iter().filter_map(Expr::as_path) {
            // A name in full, such as `_+_`, is no use of its own notation.
            let is_use = |symbol| symbol != path.word.symbol || path.word.parts.is_empty();
            if !path.modules.is_empty() {
                let Some(first) = pieces(path.word).next() else { continue };
                for module in self.modules_at(path.modules) {
                    for item in module.contents.names.starting_with(first.symbol).filter(|item| is_use(item.symbol)) {
                        let def = &item.entry.def;
                        let target = Target::Name(self.env.hold(item.entry.through(&module.inner)), def.kind);
                        if let Some(notation) = def.notation.as_ref().filter(|_| admits(item.symbol, target)) {
                            let qualifier = self.rows.qualifier(path.modules);
                            self.rows.add(
                                &self.env,
                                item.symbol,
                                self.env.form(notation, def.fixity),
                                qualifier,
                                target,
                            );
                        }
                    }
                }
            } else if std::mem::replace(&mut self.rows.seen[path.word.index as usize].1, row) != row {
                for piece in pieces(path.word) {
                    for bound in self.env.notations(piece).filter(|b| is_use(b.symbol) && admits(b.symbol, b.target)) {
                        if let Some(form) = bound.form.filter(|form| form.words().next() == Some(piece.index)) {
                            self.rows.add(&self.env, bound.symbol, form, 0, bound.target);
                        }
                    }
                }
            }
        }
    }

    /// A word of a notation is no operand unless it is also a name. In a pattern, where any other word is a new
    /// variable, that goes for the notations and names that can head a pattern.
    fn is_operand(&mut self, path: &Path<'a>, mode: Mode) -> bool {
        let heads_pattern = |target| matches!(target, Target::Name(_, kind) if kind.overloads());
        if let (Mode::Pattern(_), []) = (mode, path.modules) {
            return !self.env.notations(path.word).any(|bound| heads_pattern(bound.target))
                || self.env.targets(path.word).any(heads_pattern);
        }
        if path.modules.is_empty() && self.env.targets(path.word).next().is_some() {
            return true;
        }
        let is_part =
            |piece: &Word<'_>| self.rows.candidates.iter().any(|c| c.form.words().any(|word| word == piece.index));
        // An operator that a notation binds is not yet in scope when the row around it is parsed.
        let binds =
            |candidate: &Candidate<'_>| candidate.form.elements.iter().any(|it| matches!(it, Element::Binder(..)));
        let is_early = !path.word.parts.is_empty() && self.rows.candidates.iter().any(binds);
        !(is_early || path.word.pieces().any(is_part)) || !self.targets(path).is_empty()
    }

    fn push_tokens(&mut self, item: u32, expr: &Expr<'a>, mode: Mode, is_operand: bool) {
        use ExprKind::{As, Name, Paren, Record, Underscore};
        let is_binder = matches!(expr.kind, Name(_) | Underscore | Paren(_) | As(..) | Record(_));
        let whole = Token { shape: Shape::Other, item, width: 1, is_operand, is_binder };
        let Some(path) = expr.as_path() else { return self.rows.chart.tokens.push(whole) };
        let mut qualifier = self.rows.qualifier(path.modules);
        let parts = path.word.parts;
        if parts.is_empty() || mode.is_pattern() {
            return self.rows.chart.tokens.push(Token { shape: Shape::Word(path.word.index, qualifier), ..whole });
        }
        for (position, part) in parts.iter().enumerate() {
            let shape = match part {
                Some(word) => Shape::Word(word.index, std::mem::take(&mut qualifier)),
                None if position == 0 => Shape::Leading,
                None if position + 1 == parts.len() => Shape::Trailing,
                None => Shape::Inner,
            };
            self.rows.chart.tokens.push(match position {
                0 => Token { shape, width: parts.len() as u32, ..whole },
                _ => Token { shape, item, width: 0, is_operand: false, is_binder: false },
            });
        }
    }

    fn read_tree(&self, root: u32, items: &'a [Expr<'a>], operators: &[Operator<'a>]) -> Tree<'a> {
        let node = |index: u32| self.rows.chart.nodes.get(index as usize).copied();
        let subtree = |index: u32| match node(index) {
            Some(Node::Item(item)) => Tree::Leaf(&items[item as usize]),
            _ => grow(|| self.read_tree(index, items, operators)),
        };
        match node(root) {
            Some(Node::Operation { operator, operands: mut list, items: (first, last) }) => {
                let mut operands = SmallVec::<[Option<Tree<'a>>; 4]>::new();
                while let Some(Node::Operands(earlier, operand)) = node(list) {
                    operands.push((!matches!(node(operand), Some(Node::Placeholder))).then(|| subtree(operand)));
                    list = earlier;
                }
                operands.reverse();
                let name_span = items[first as usize].span.to(items[last as usize].span);
                let span = operands.iter().flatten().fold(name_span, |span, operand| span.to(operand.span()));
                let (operator, operands) = (operators[operator as usize], self.arena.alloc_slice_copy(&operands));
                Tree::Operation(self.arena.alloc(Operation { span, name_span, operator, operands }))
            }
            _ => {
                let (mut trees, mut head) = (SmallVec::<[Tree<'a>; 8]>::new(), root);
                while let Some(Node::Apply(function, argument)) = node(head) {
                    trees.push(subtree(argument));
                    head = function;
                }
                trees.push(subtree(head));
                trees.reverse();
                if let [only] = trees[..] { only } else { Tree::Apply(self.arena.alloc_slice_copy(&trees)) }
            }
        }
    }

    pub(super) fn operator_meaning(&self, operation: &Operation<'a>) -> Fallible<Meaning> {
        let Operator { symbol, targets, .. } = operation.operator;
        if let Some(word) = self.env.word(symbol).filter(|word| self.env.hides_variable(word))
            && self.env.targets(word).any(|target| target == targets[0])
        {
            return Err(self.ambiguous(operation.name_span, &symbol, &self.env.targets(word).collect::<Targets>()));
        }
        let meaning = self.choose(operation.name_span, &symbol, targets)?;
        meaning.ok_or_else(|| self.ambiguous(operation.name_span, &symbol, targets))
    }
}
