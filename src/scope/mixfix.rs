//! Parsing a row of tokens with mixfix rules.
//!
//! Once each token has a role (an operand, or a given word of a given rule), precedence leaves at most one tree.
//! So this is a shift-reduce parser that forks only at a token with several roles, over a persistent stack.
//! A row without such tokens takes linear time.

use super::ast::Assoc;
use super::notation::Element;

const NONE: u32 = u32::MAX;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Shape {
    /// A word, and the number of its qualifier (0 for none).
    Word(u32, u32),
    /// The underscores of a section such as `_+` or `if_then`.
    Leading,
    Inner,
    Trailing,
    /// No rule has it as a word.
    Other,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Token {
    pub(super) shape: Shape,
    /// The item of the row that it comes from.
    pub(super) item: u32,
    /// On an item's first token, how many tokens the item has. Otherwise 0.
    pub(super) width: u32,
    pub(super) is_operand: bool,
    pub(super) is_binder: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Edge {
    Closed,
    Operand,
    Placeholder,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Rule<'a> {
    /// The caller's number for it.
    pub(super) operator: u32,
    /// The notation without its outer holes.
    pub(super) core: &'a [Element<u32>],
    /// That of its first word.
    pub(super) qualifier: u32,
    pub(super) left: Edge,
    pub(super) right: Edge,
    pub(super) assoc: Assoc,
    pub(super) level: f64,
}

/// How tightly an expression holds together, and in which direction it chains at its own level.
#[derive(Clone, Copy, PartialEq)]
struct Rank(f64, Assoc);

const APPLICATION: Rank = Rank(f64::INFINITY, Assoc::Neither);

impl Rule<'_> {
    /// The word that it starts with, or [`NONE`] if that is a placeholder or a binder.
    fn opening(&self) -> u32 {
        match self.core[0] {
            Element::Word(word) if self.left != Edge::Placeholder => word,
            _ => NONE,
        }
    }

    #[inline]
    fn rank(&self) -> Rank {
        match (self.left == Edge::Operand, self.right == Edge::Operand) {
            (true, true) => Rank(self.level, self.assoc),
            (true, false) => Rank(self.level, Assoc::Left),
            (false, true) => Rank(self.level, Assoc::Right),
            (false, false) => APPLICATION,
        }
    }
}

impl Rank {
    /// Whether it can be the operand on `side` of a rule of rank `parent`.
    fn fits(self, side: Assoc, parent: Rank) -> bool {
        self.0 > parent.0 || (self.0 == parent.0 && self.1 == side && parent.1 == side)
    }
}

#[derive(Clone, Copy, Debug)]
pub(super) enum Node {
    /// The first and the last of some items in a row, of which the first is applied to the others.
    Items(u32, u32),
    Placeholder,
    Apply(u32, u32),
    /// `operands` is a [`Node::Operands`] or nothing; `items` are the first and last of its own words.
    Operation {
        operator: u32,
        operands: u32,
        items: (u32, u32),
    },
    /// The earlier operands, and the last.
    Operands(u32, u32),
}

/// A rule that has been entered.
#[derive(Clone, Copy)]
struct Frame {
    parent: u32,
    /// The nearest frame below that waits in an inner hole.
    enclosing: u32,
    rule: u32,
    /// The next element of the core. Past its end, the frame waits for its right operand.
    next: u32,
    operands: u32,
    has_real_operand: bool,
    /// What a closed rule will be an argument of.
    function: u32,
    items: (u32, u32),
    /// Its next word cannot come later than this token.
    deadline: u32,
}

#[derive(Clone, Copy)]
struct State {
    position: u32,
    top: u32,
    operand: Option<(u32, Rank)>,
}

/// The search ran out of steps.
pub(super) struct Exhausted;

/// Buffers, kept from row to row.
pub(super) struct Chart {
    pub(super) tokens: Vec<Token>,
    pub(super) nodes: Vec<Node>,
    /// The parses that were found.
    pub(super) roots: Vec<u32>,
    /// The number of each rule, in the order of their openings.
    openings: Vec<(u32, u32)>,
    frames: Vec<Frame>,
    agenda: Vec<State>,
}

impl Chart {
    pub(super) fn new() -> Chart {
        let (tokens, nodes, frames) = (Vec::with_capacity(32), Vec::with_capacity(48), Vec::with_capacity(16));
        Chart { tokens, nodes, frames, roots: Vec::new(), openings: Vec::new(), agenda: Vec::new() }
    }

    /// Finds up to `wanted` parses of the tokens.
    pub(super) fn parse(&mut self, rules: &[Rule<'_>], wanted: usize) -> Result<(), Exhausted> {
        self.search(rules, wanted, false).or_else(|Exhausted| self.search(rules, wanted, true))
    }

    /// With `counts`, a fork must leave enough words for the rules that need them, which takes a look at the whole row.
    fn search(&mut self, rules: &[Rule<'_>], wanted: usize, counts: bool) -> Result<(), Exhausted> {
        self.nodes.clear();
        self.roots.clear();
        self.frames.clear();
        self.agenda.clear();
        self.openings.clear();
        self.openings.extend((0..).zip(rules).map(|(number, rule)| (rule.opening(), number)));
        self.openings.sort_unstable();
        let binds = rules.iter().any(|rule| rule.core.iter().any(|element| matches!(element, Element::Binder(..))));
        self.agenda.push(State { position: 0, top: NONE, operand: None });
        let mut fuel = 500_000 + 20 * self.tokens.len();
        while let Some(mut state) = self.agenda.pop().filter(|_| self.roots.len() < wanted) {
            // Where nothing binds, what is no word of a rule has one role, and so has a row of such.
            let ahead = &self.tokens[state.position as usize..];
            let count = ahead.iter().take_while(|it| !binds && it.shape == Shape::Other && it.is_operand).count();
            fuel = fuel.checked_sub(1 + count).ok_or(Exhausted)?;
            if count > 0 {
                let items = (ahead[0].item, ahead[count - 1].item);
                let Some(operand) = self.applied_to(state.operand, items) else { continue };
                state = State { position: state.position + count as u32, operand: Some(operand), ..state };
            }
            if state.position as usize == self.tokens.len() {
                let done = self.reduce(rules, state, None).filter(|done| done.top == NONE);
                self.roots.extend(done.and_then(|done| done.operand).map(|(node, _)| node));
                continue;
            }
            let first = self.agenda.len();
            self.expand(rules, state);
            if counts
                && self.agenda.len() > first + 1
                && let Shape::Word(word, _) = self.tokens[state.position as usize].shape
            {
                fuel = fuel.checked_sub(self.tokens.len() / 8).ok_or(Exhausted)?;
                let forks = self.agenda.split_off(first).into_iter();
                let kept: Vec<State> = forks.filter(|&fork| self.leaves_enough(rules, fork, word, binds)).collect();
                self.agenda.extend(kept);
            }
        }
        Ok(())
    }

    /// The operand so far, if there is one, with the items from the first to the last as its arguments.
    #[inline]
    fn applied_to(&mut self, operand: Option<(u32, Rank)>, (first, last): (u32, u32)) -> Option<(u32, Rank)> {
        let node = match operand {
            None => self.node(Node::Items(first, last)),
            Some((_, rank)) if rank != APPLICATION => return None,
            Some((function, _)) => match self.nodes[function as usize] {
                Node::Items(earlier, _) => self.node(Node::Items(earlier, last)),
                _ => (first..=last).fold(function, |function, item| {
                    let argument = self.node(Node::Items(item, item));
                    self.node(Node::Apply(function, argument))
                }),
            },
        };
        Some((node, APPLICATION))
    }

    /// Puts on the agenda what follows from each role of the next token.
    fn expand(&mut self, rules: &[Rule<'_>], state: State) {
        let first = self.agenda.len();
        let token = self.tokens[state.position as usize];
        if token.is_operand
            && let Some(operand) = self.applied_to(state.operand, (token.item, token.item))
        {
            self.agenda.push(State { position: state.position + token.width, operand: Some(operand), ..state });
        }
        if let Some(resumed) = self.resume(rules, state) {
            self.agenda.push(resumed);
        }
        if let Shape::Word(word, _) = token.shape {
            self.enter_all(rules, word, state);
        }
        if self.openings.last().is_some_and(|&(opening, _)| opening == NONE) {
            self.enter_all(rules, NONE, state);
        }
        if self.agenda.len() > first + 1 {
            for index in (first..self.agenda.len()).rev() {
                if !self.can_close(rules, self.agenda[index]) {
                    self.agenda.swap_remove(index);
                }
            }
        }
    }

    /// Enters each rule with this opening that the next token can start.
    #[inline]
    fn enter_all(&mut self, rules: &[Rule<'_>], opening: u32, state: State) {
        let mut place = self.openings.partition_point(|&(other, _)| other < opening);
        while let Some(&(_, number)) = self.openings.get(place).filter(|it| it.0 == opening) {
            let rule = &rules[number as usize];
            let starts = match rule.left {
                Edge::Placeholder => self.tokens[state.position as usize].shape == Shape::Leading,
                _ => self.matches(rule, 0, state.position),
            };
            if starts && let Some(entered) = self.enter(rules, number, state) {
                self.agenda.push(entered);
            }
            place += 1;
        }
    }

    #[inline]
    fn node(&mut self, node: Node) -> u32 {
        self.nodes.push(node);
        self.nodes.len() as u32 - 1
    }

    fn argument_of(&mut self, function: u32, node: u32) -> Option<(u32, Rank)> {
        Some((if function == NONE { node } else { self.node(Node::Apply(function, node)) }, APPLICATION))
    }

    #[inline]
    fn supply(&mut self, frame: &mut Frame, operand: u32) {
        frame.has_real_operand |= !matches!(self.nodes[operand as usize], Node::Placeholder);
        frame.operands = self.node(Node::Operands(frame.operands, operand));
    }

    fn supply_placeholder(&mut self, frame: &mut Frame) {
        let placeholder = self.node(Node::Placeholder);
        self.supply(frame, placeholder);
    }

    #[inline]
    fn matches(&self, rule: &Rule<'_>, index: u32, position: u32) -> bool {
        let Some(token) = self.tokens.get(position as usize) else { return false };
        match (rule.core[index as usize], token.shape) {
            (Element::Word(word), Shape::Word(found, qualifier)) if word == found => {
                let is_first =
                    || !rule.core[..index as usize].iter().any(|earlier| matches!(earlier, Element::Word(_)));
                qualifier == if rule.qualifier != 0 && is_first() { rule.qualifier } else { 0 }
            }
            (Element::Binder(..), _) => token.is_binder,
            (Element::Hole(_), shape) => shape == Shape::Inner,
            _ => false,
        }
    }

    /// The rank of the frame, if it waits for its right operand.
    fn awaiting_operand(&self, rules: &[Rule<'_>], frame: u32) -> Option<Rank> {
        let frame = self.frames.get(frame as usize)?;
        let rule = &rules[frame.rule as usize];
        (frame.next as usize == rule.core.len()).then(|| rule.rank())
    }

    fn innermost_hole(&self, rules: &[Rule<'_>], top: u32) -> u32 {
        if self.awaiting_operand(rules, top).is_some() { self.frames[top as usize].enclosing } else { top }
    }

    /// Completes the rules that wait for a right operand: all of them, or those that bind tighter than `incoming`.
    fn reduce(&mut self, rules: &[Rule<'_>], mut state: State, incoming: Option<Rank>) -> Option<State> {
        while let Some(&(mut frame)) = self.frames.get(state.top as usize) {
            let rule = &rules[frame.rule as usize];
            let rank = rule.rank();
            if (frame.next as usize) < rule.core.len() || incoming.is_some_and(|next| next.fits(Assoc::Right, rank)) {
                break;
            }
            let (operand, _) = state.operand.filter(|(_, operand)| operand.fits(Assoc::Right, rank))?;
            self.supply(&mut frame, operand);
            let node =
                self.node(Node::Operation { operator: rule.operator, operands: frame.operands, items: frame.items });
            state = State { top: frame.parent, operand: Some((node, rank)), ..state };
        }
        Some(state)
    }

    fn enter(&mut self, rules: &[Rule<'_>], number: u32, mut state: State) -> Option<State> {
        let rule = &rules[number as usize];
        let item = self.tokens[state.position as usize].item;
        match (rule.left, state.operand) {
            (Edge::Operand, operand) => state = operand.and_then(|_| self.reduce(rules, state, Some(rule.rank())))?,
            (_, Some((_, rank))) if rank != APPLICATION || rule.right == Edge::Operand => return None,
            // A prefix operator that is too loose for the operator before it can only fail later, after more forks.
            _ if self
                .awaiting_operand(rules, state.top)
                .is_some_and(|outer| !rule.rank().fits(Assoc::Right, outer)) =>
            {
                return None;
            }
            _ => {}
        }
        let enclosing = self.innermost_hole(rules, state.top);
        let mut frame = Frame {
            parent: state.top,
            enclosing,
            rule: number,
            next: 0,
            operands: NONE,
            has_real_operand: false,
            function: state.operand.map_or(NONE, |(node, _)| node),
            items: (item, item),
            deadline: self.frames.get(enclosing as usize).map_or(NONE, |outer| outer.deadline),
        };
        if rule.left == Edge::Operand {
            let (operand, _) = state.operand.filter(|(_, rank)| rank.fits(Assoc::Left, rule.rank()))?;
            frame.function = NONE;
            self.supply(&mut frame, operand);
        } else if rule.left == Edge::Placeholder {
            self.supply_placeholder(&mut frame);
            state.position += 1;
        }
        self.run(rule, frame, state.position)
    }

    /// Takes the next token as the end of the innermost hole.
    fn resume(&mut self, rules: &[Rule<'_>], state: State) -> Option<State> {
        let mut frame = *self.frames.get(self.innermost_hole(rules, state.top) as usize)?;
        let rule = &rules[frame.rule as usize];
        if !self.matches(rule, frame.next, state.position) {
            return None;
        }
        let (operand, _) = self.reduce(rules, state, None)?.operand?;
        self.supply(&mut frame, operand);
        frame.deadline = self.frames.get(frame.enclosing as usize).map_or(NONE, |outer| outer.deadline);
        self.run(rule, frame, state.position)
    }

    /// Matches the rule's elements up to its next hole or its end.
    fn run(&mut self, rule: &Rule<'_>, mut frame: Frame, mut position: u32) -> Option<State> {
        while let Some(&element) = rule.core.get(frame.next as usize) {
            let matches = self.matches(rule, frame.next, position);
            frame.next += 1;
            match element {
                Element::Hole(_) if !matches => return Some(self.wait(frame, position)),
                _ if !matches => return None,
                Element::Hole(_) => self.supply_placeholder(&mut frame),
                Element::Binder(..) => {
                    let token = self.tokens[position as usize];
                    let binder = self.node(Node::Items(token.item, token.item));
                    self.supply(&mut frame, binder);
                    position += token.width - 1;
                }
                Element::Word(_) => {}
            }
            frame.items.1 = self.tokens[position as usize].item;
            position += 1;
        }
        match rule.right {
            Edge::Operand => return Some(self.wait(frame, position)),
            Edge::Placeholder if self.tokens.get(position as usize)?.shape != Shape::Trailing => return None,
            Edge::Placeholder => {
                self.supply_placeholder(&mut frame);
                position += 1;
            }
            Edge::Closed => {}
        }
        if frame.operands != NONE && !frame.has_real_operand {
            // That is the operator's own name, which is an operand already.
            return None;
        }
        let node = self.node(Node::Operation { operator: rule.operator, operands: frame.operands, items: frame.items });
        let operand = match rule.left {
            Edge::Operand => Some((node, rule.rank())),
            _ => self.argument_of(frame.function, node),
        };
        Some(State { position, top: frame.parent, operand })
    }

    fn wait(&mut self, frame: Frame, position: u32) -> State {
        self.frames.push(frame);
        State { position, top: self.frames.len() as u32 - 1, operand: None }
    }

    /// Whether a word comes often enough for the rules that are open, and for those that later words must open.
    /// Without this, each `·` in a chain of `[ a ] b · c` could be a `_·_` in the hole, and fail only at the chain's end.
    fn leaves_enough(&self, rules: &[Rule<'_>], state: State, word: u32, binds: bool) -> bool {
        let count = |core: &[Element<u32>], word| {
            core.iter().filter(|it| matches!(it, Element::Word(it) if *it == word)).count()
        };
        let frames =
            std::iter::successors(self.frames.get(state.top as usize), |it| self.frames.get(it.parent as usize));
        let mut needed: usize = frames.map(|it| count(&rules[it.rule as usize].core[it.next as usize..], word)).sum();
        let (mut found, mut operand_end) = (0, 0);
        for (position, token) in self.tokens.iter().enumerate().skip(state.position as usize) {
            if token.is_operand || (binds && token.is_binder) {
                operand_end = position + token.width as usize;
            }
            let Shape::Word(own, _) = token.shape else { continue };
            found += usize::from(own == word);
            if position >= operand_end {
                let opened = |rule: &Rule<'_>| match rule.core {
                    [Element::Word(first), rest @ ..] if *first == own && count(rest, own) == 0 => count(rest, word),
                    _ => 0,
                };
                needed += rules.iter().filter(|rule| count(rule.core, own) > 0).map(opened).min().unwrap_or(0);
            }
        }
        needed <= found
    }

    /// Whether the words that a rule just entered still needs are there, before those of the rules around it.
    /// Without this, each `,` in `a , b , c ⊢ t` could start a `_,_⊢_` of its own, and the forks would multiply.
    fn can_close(&mut self, rules: &[Rule<'_>], state: State) -> bool {
        let Some(frame) = self.frames.get_mut(state.top as usize).filter(|_| state.operand.is_none()) else {
            return true;
        };
        for element in rules[frame.rule as usize].core[frame.next as usize..].iter().rev() {
            let &Element::Word(word) = element else { continue };
            let end = self.tokens.len().min(frame.deadline as usize);
            let ahead = self.tokens.get(state.position as usize..end).unwrap_or(&[]);
            match ahead.iter().rposition(|token| matches!(token.shape, Shape::Word(found, _) if found == word)) {
                Some(offset) => frame.deadline = state.position + offset as u32,
                None => return false,
            }
        }
        true
    }
}
