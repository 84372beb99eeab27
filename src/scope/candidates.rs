//! The notations that a row of expressions could use: those whose words are all in it.

use smallvec::{SmallVec, smallvec};

use super::ast::Assoc;
use super::env::{Env, Form, Target, same_words};
use super::lookup::Targets;
use super::mixfix::{Edge, Rule};
use super::notation::Element;
use super::operators::Mode;
use super::resolver::Resolver;
use crate::syntax::concrete::{Expr, ExprKind, Path};
use crate::syntax::symbol::Symbol;
use crate::syntax::words::Word;

pub(super) const DEFAULT_FIXITY: (Assoc, f64) = (Assoc::Neither, 20.0);

pub(super) struct Candidate<'a> {
    pub(super) symbol: Symbol,
    pub(super) form: &'a Form<'a>,
    pub(super) fixity: Option<(Assoc, f64)>,
    qualifier: u32,
    pub(super) targets: Targets,
    /// Whether its one target stands for a whole run.
    pub(super) is_run: bool,
    /// The one before it with the same first word.
    previous: Option<u32>,
}

/// For one word, the last row in which each thing was so.
#[derive(Clone, Copy, Default)]
struct Seen {
    /// It stood there, perhaps as a piece of a name with holes.
    present: u32,
    /// The notations of its pieces were gathered.
    gathered: u32,
    /// It was a word of a candidate.
    part: u32,
    /// It was the first word of candidates, and the last of those.
    first_of: (u32, u32),
}

/// Those of the latest row.
#[derive(Default)]
pub(super) struct Candidates<'a> {
    pub(super) all: Vec<Candidate<'a>>,
    /// Whether one of them binds a variable.
    pub(super) binds: bool,
    qualifiers: Vec<&'a [&'a Word<'a>]>,
    seen: Vec<Seen>,
    row: u32,
}

impl<'a> Candidates<'a> {
    /// The number of a qualifier: 0 for none.
    #[inline]
    pub(super) fn qualifier(&mut self, modules: &'a [&'a Word<'a>]) -> u32 {
        if modules.is_empty() {
            return 0;
        }
        let known = self.qualifiers.iter().position(|other| same_words(other, modules));
        1 + known.unwrap_or_else(|| {
            self.qualifiers.push(modules);
            self.qualifiers.len() - 1
        }) as u32
    }

    #[inline]
    pub(super) fn has_part(&self, word: &Word<'_>) -> bool {
        self.seen[word.index as usize].part == self.row
    }

    /// The candidates that are written with this name and qualifier, and start with this word. Newest first.
    fn namesakes(&self, symbol: Symbol, qualifier: u32, word: u32) -> impl Iterator<Item = usize> {
        let (row, last) = self.seen[word as usize].first_of;
        let places = std::iter::successors((row == self.row).then_some(last), |&at| self.all[at as usize].previous);
        places
            .map(|at| at as usize)
            .filter(move |&at| (self.all[at].symbol, self.all[at].qualifier) == (symbol, qualifier))
    }

    /// Adds a target, with its run if it leads one.
    fn add(&mut self, env: &Env<'a>, symbol: Symbol, form: &'a Form<'a>, qualifier: u32, leader: Target) {
        if !form.words().all(|word| self.seen[word as usize].present == self.row) {
            return;
        }
        let word = form.words().next().unwrap_or(0);
        if self.namesakes(symbol, qualifier, word).next().is_none() {
            return self.push(symbol, form, qualifier, leader, env.leads_run(leader));
        }
        for place in self.namesakes(symbol, qualifier, word).collect::<SmallVec<[_; 4]>>() {
            let other = &mut self.all[place];
            if other.is_run && other.targets[0] == leader {
                return;
            }
            if std::mem::take(&mut other.is_run) {
                other.targets = env.members(other.targets[0]).collect();
            }
        }
        env.members(leader).for_each(|member| self.add_overload(env, symbol, form, qualifier, member));
    }

    /// Overloaded operators at one level are one candidate, as in Agda.
    fn add_overload(&mut self, env: &Env<'a>, symbol: Symbol, form: &'a Form<'a>, qualifier: u32, target: Target) {
        let namesakes = || self.namesakes(symbol, qualifier, form.words().next().unwrap_or(0));
        if namesakes().any(|place| self.all[place].targets.iter().any(|&it| env.same(it, target))) {
            return;
        }
        let is_twin = |&place: &usize| {
            let other = &self.all[place];
            (other.form.elements, other.form.parameters) == (form.elements, form.parameters)
                && other.fixity.zip(form.fixity).is_none_or(|(left, right)| left.1 == right.1)
        };
        let Some(place) = namesakes().filter(is_twin).last() else {
            return self.push(symbol, form, qualifier, target, false);
        };
        let twin = &mut self.all[place];
        twin.targets.push(target);
        twin.fixity = match (twin.fixity, form.fixity) {
            (Some(left), Some(right)) if left.0 != right.0 => Some((Assoc::Neither, left.1)),
            (left, right) => left.or(right),
        };
    }

    fn push(&mut self, symbol: Symbol, form: &'a Form<'a>, qualifier: u32, target: Target, is_run: bool) {
        for element in form.elements {
            match *element {
                Element::Word(word) => self.seen[word as usize].part = self.row,
                Element::Binder(..) => self.binds = true,
                Element::Hole(_) => {}
            }
        }
        let first_of = &mut self.seen[form.words().next().unwrap_or(0) as usize].first_of;
        let (row, last) = std::mem::replace(first_of, (self.row, self.all.len() as u32));
        let (targets, previous) = (smallvec![target], (row == self.row).then_some(last));
        self.all.push(Candidate { symbol, form, fixity: form.fixity, qualifier, targets, is_run, previous });
    }

    pub(super) fn write_rules(&self, has_sections: bool, rules: &mut Vec<Rule<'a>>) {
        rules.clear();
        for (operator, candidate) in (0..).zip(&self.all) {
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
    }
}

impl Mode {
    /// The words of notations that a name can stand for. A pattern has no sections.
    #[inline]
    fn pieces<'a>(self, word: &'a Word<'a>) -> impl Iterator<Item = &'a Word<'a>> {
        word.pieces().take(if self.is_pattern() && !word.parts.is_empty() { 0 } else { usize::MAX })
    }

    #[inline]
    fn admits(self, symbol: Symbol, target: Target) -> bool {
        match self {
            Mode::Pattern(function) => target.overloads() || function == Some(symbol),
            Mode::Expression | Mode::Arguments => true,
        }
    }
}

/// A name in full, such as `_+_`, is no use of its own notation.
fn is_use(word: &Word<'_>, symbol: Symbol) -> bool {
    symbol != word.symbol || word.parts.is_empty()
}

impl<'a> Resolver<'a, '_> {
    #[inline]
    pub(super) fn may_have_operators(&self, items: &[Expr<'a>]) -> bool {
        let has_operator = items.iter().any(|item| match item.kind {
            ExprKind::Name(word) if word.parts.is_empty() => self.env.is_notation_word(word),
            ExprKind::Name(_) | ExprKind::Qualified(_) => self.may_be_operator(item),
            _ => false,
        });
        has_operator || self.env.is_notation_word(self.env.words[0])
    }

    #[inline(never)]
    fn may_be_operator(&self, item: &Expr<'a>) -> bool {
        match item.kind {
            ExprKind::Name(word) => word.pieces().any(|piece| self.env.is_notation_word(piece)),
            ExprKind::Qualified(path) => self.may_start_notation(path),
            _ => false,
        }
    }

    fn may_start_notation(&self, path: &Path<'a>) -> bool {
        let first = path.word.pieces().next().unwrap_or(path.word);
        self.simple_qualifier(path.modules).is_none_or(|(contents, _)| contents.names.has_notation(first.symbol))
    }

    /// Finds the candidates of a row.
    pub(super) fn gather(&mut self, items: &'a [Expr<'a>], mode: Mode) {
        let candidates = &mut self.candidates;
        candidates.all.clear();
        candidates.qualifiers.clear();
        candidates.seen.resize(self.env.words.len(), Seen::default());
        (candidates.row, candidates.binds) = (candidates.row + 1, false);
        let row = candidates.row;
        for path in items.iter().filter_map(Expr::as_path) {
            match path.word.parts {
                [] => candidates.seen[path.word.index as usize].present = row,
                _ => mode.pieces(path.word).for_each(|piece| candidates.seen[piece.index as usize].present = row),
            }
        }
        for item in items {
            match item.kind {
                ExprKind::Name(word) if !word.parts.is_empty() || self.env.is_notation_word(word) => {
                    self.gather_for(word, mode);
                }
                ExprKind::Qualified(path) if self.may_start_notation(path) => self.gather_qualified(path, mode),
                _ => {}
            }
        }
        // A notation without words can be in any expression.
        if !mode.is_pattern() && self.env.is_notation_word(self.env.words[0]) {
            self.gather_for(self.env.words[0], mode);
        }
    }

    fn gather_for(&mut self, word: &'a Word<'a>, mode: Mode) {
        let row = self.candidates.row;
        if std::mem::replace(&mut self.candidates.seen[word.index as usize].gathered, row) == row {
            return;
        }
        for piece in mode.pieces(word) {
            for bound in self.env.notations(piece) {
                if let Some(form) = bound.form
                    && is_use(word, bound.symbol)
                    && mode.admits(bound.symbol, bound.target)
                    && (!bound.target.overloads() || form.words().next().unwrap_or(0) == piece.index)
                {
                    self.candidates.add(&self.env, bound.symbol, form, 0, bound.target);
                }
            }
        }
    }

    #[inline(never)]
    fn gather_qualified(&mut self, path: &Path<'a>, mode: Mode) {
        let Some(first) = mode.pieces(path.word).next() else { return };
        for module in self.modules_at(path.modules) {
            for item in module.contents.names.starting_with(first.symbol).filter(|it| is_use(path.word, it.symbol)) {
                let def = &item.entry.def;
                let target = Target::Name(self.env.hold(item.entry.through(&module.inner)), def.kind);
                if let Some(notation) = def.notation.as_ref().filter(|_| mode.admits(item.symbol, target)) {
                    let (qualifier, form) =
                        (self.candidates.qualifier(path.modules), self.env.form(notation, def.fixity));
                    self.candidates.add(&self.env, item.symbol, form, qualifier, target);
                }
            }
        }
    }
}
