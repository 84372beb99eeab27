//! How a name is written when applied: from the holes in the name, or from a `syntax` declaration.

use super::ast::Hiding;
use crate::syntax::concrete::Syntax;
use crate::syntax::symbol::Symbol;
use crate::syntax::words::Word;

/// `W` is a symbol in an interface, and a word's index in the file being resolved.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Element<W> {
    Word(W),
    /// The argument with this number.
    Hole(u32),
    /// A variable that an argument is a function of: the argument's number, and the variable's.
    Binder(u32, u32),
}

/// An argument that a `syntax` declaration supplies.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Parameter {
    pub(super) hiding: Hiding,
    pub(super) label: Option<Symbol>,
    pub(super) binders: u32,
}

#[derive(Clone, Debug, PartialEq)]
pub(super) struct Notation {
    pub(super) elements: Box<[Element<Symbol>]>,
    /// `None` for an operator, whose arguments are its holes in order.
    pub(super) parameters: Option<Box<[Parameter]>>,
}

impl Notation {
    pub(super) fn of_name(word: &Word<'_>) -> Option<Notation> {
        let mut holes = 0..;
        let mut hole = || Element::Hole(holes.next().unwrap_or(0));
        let elements = word.parts.iter().map(|part| part.map_or_else(&mut hole, |part| Element::Word(part.symbol)));
        (!word.parts.is_empty()).then(|| Notation { elements: elements.collect(), parameters: None })
    }

    pub(super) fn of_syntax(syntax: &Syntax<'_>) -> Notation {
        let element = |word: &&Word<'_>| {
            let hole = (0..).zip(syntax.arguments).find_map(|(number, argument)| {
                let binder = argument.binders.iter().position(|binder| binder.index == word.index);
                let hole = (argument.body.index == word.index).then_some(Element::Hole(number));
                hole.or(binder.map(|position| Element::Binder(number, position as u32)))
            });
            hole.unwrap_or(Element::Word(word.symbol))
        };
        let parameters = syntax.arguments.iter().map(|argument| Parameter {
            hiding: argument.hiding,
            label: argument.label.map(|label| label.symbol),
            binders: argument.binders.len() as u32,
        });
        Notation { elements: syntax.notation.iter().map(element).collect(), parameters: Some(parameters.collect()) }
    }

    pub(super) fn words(&self) -> impl Iterator<Item = Symbol> {
        self.elements.iter().filter_map(|element| if let Element::Word(word) = element { Some(*word) } else { None })
    }
}
