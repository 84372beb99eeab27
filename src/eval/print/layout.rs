//! Pieces of text that know how tightly they bind, and the rules for brackets between them.

use crate::term::attribute::Assoc;

#[derive(Clone, Copy, PartialEq)]
enum Binding {
    /// A λ or a function type, which extends as far to the right as it can.
    Loose,
    Operator(Assoc, f64),
    Application,
    Atom,
}

const DEFAULT_FIXITY: (Assoc, f64) = (Assoc::Neither, 20.0);

pub(crate) struct Piece {
    pub(crate) text: String,
    binding: Binding,
}

impl Piece {
    pub(crate) fn atom(text: impl Into<String>) -> Piece {
        Piece { text: text.into(), binding: Binding::Atom }
    }

    pub(crate) fn numbered(name: &str, number: u32) -> Piece {
        Piece::atom(subscripted(name, number))
    }

    pub(crate) fn loose(text: String) -> Piece {
        Piece { text, binding: Binding::Loose }
    }

    fn bracketed_unless(self, fits: bool) -> String {
        if fits { self.text } else { format!("({})", self.text) }
    }

    pub(crate) fn into_argument(self) -> String {
        let fits = self.binding == Binding::Atom;
        self.bracketed_unless(fits)
    }

    /// As it stands to the left of an arrow.
    pub(crate) fn into_domain(self) -> String {
        let fits = self.binding != Binding::Loose;
        self.bracketed_unless(fits)
    }

    fn into_operand(self, (assoc, level): (Assoc, f64), side: Assoc) -> String {
        let fits = match self.binding {
            Binding::Loose => false,
            Binding::Operator(own, inner) => inner > level || (inner == level && own == side && assoc == side),
            Binding::Application | Binding::Atom => true,
        };
        self.bracketed_unless(fits)
    }

    pub(crate) fn applied(self, arguments: impl IntoIterator<Item = Piece>) -> Piece {
        arguments.into_iter().fold(self, |function, argument| {
            let fits = matches!(function.binding, Binding::Application | Binding::Atom);
            let text = format!("{} {}", function.bracketed_unless(fits), argument.into_argument());
            Piece { text, binding: Binding::Application }
        })
    }

    /// A name with its arguments, which fill its holes if there are enough of them.
    pub(crate) fn mixfix(name: &str, fixity: Option<(Assoc, f64)>, arguments: Vec<Piece>) -> Piece {
        let count = holes(name);
        if count == 0 || arguments.len() < count {
            return Piece::atom(name).applied(arguments);
        }
        // The qualifier goes before the first word, as in `a M.+ b`.
        let (mut qualifier, name) = name.split_at(name.rfind('.').map_or(0, |dot| dot + 1));
        let (assoc, level) = fixity.unwrap_or(DEFAULT_FIXITY);
        let (opens_left, opens_right) = (name.starts_with('_'), name.ends_with('_'));
        let assoc = match (opens_left, opens_right) {
            (true, false) => Assoc::Left,
            (false, true) => Assoc::Right,
            _ => assoc,
        };
        let (mut words, mut arguments) = (Vec::new(), arguments.into_iter());
        for (place, part) in name.split('_').enumerate() {
            words.extend((!part.is_empty()).then(|| format!("{}{part}", std::mem::take(&mut qualifier))));
            words.extend((place < count).then(|| arguments.next()).flatten().map(|operand| match place {
                0 if opens_left => operand.into_operand((assoc, level), Assoc::Left),
                _ if opens_right && place + 1 == count => operand.into_operand((assoc, level), Assoc::Right),
                _ => operand.text,
            }));
        }
        let binding = if opens_left || opens_right { Binding::Operator(assoc, level) } else { Binding::Atom };
        Piece { text: words.join(" "), binding }.applied(arguments)
    }
}

pub(super) fn holes(name: &str) -> usize {
    if name == "_" || name.starts_with('(') { 0 } else { name.rsplit('.').next().unwrap_or(name).matches('_').count() }
}

/// A name with a number in subscript digits; zero is left out.
pub(super) fn subscripted(name: &str, number: u32) -> String {
    let lowered = |digit: char| char::from_u32(u32::from('₀') + digit.to_digit(10)?);
    let digits = if number == 0 { String::new() } else { number.to_string() };
    name.chars().chain(digits.chars().filter_map(lowered)).collect()
}
