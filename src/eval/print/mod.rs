//! Terms as a user would write them. It sits beside reduction because only types say which arguments are hidden.

mod application;
mod layout;
mod vocabulary;

use rustc_hash::FxHashMap;

pub(crate) use self::layout::Piece;
use self::layout::subscripted;
pub(crate) use self::vocabulary::Vocabulary;
use super::Eval;
use crate::term::attribute::Assoc;
use crate::term::modality::{Hiding, Relevance};
use crate::term::symbol::Symbol;
use crate::term::{Binder, Context, Level, Node, Term};

/// Nodes in one printed term.
const FUEL: u32 = 160;
/// The depths at which a term is cut off: the first at which it fits is taken.
const DEPTHS: [u32; 7] = [64, 16, 10, 7, 5, 3, 2];
const LITERAL_LENGTH: usize = 200;

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Detail {
    /// As written, by a [`Vocabulary`].
    InScope,
    AsWritten,
    HiddenArguments,
    QualifiedNames,
}

impl<'a> Eval<'a> {
    /// The term as a user would write it, cut off when huge. Solved metas must have been filled in.
    pub(crate) fn print(&mut self, context: Context<'a>, term: Term) -> String {
        self.print_in_detail(context, term, Detail::AsWritten)
    }

    /// Two terms, with as little detail as tells them apart.
    pub(crate) fn show_apart(&mut self, context: Context<'a>, left: Term, right: Term) -> (String, String) {
        let (left, right) = (self.zonk(left), self.zonk(right));
        let mut both =
            |detail| (self.print_in_detail(context, left, detail), self.print_in_detail(context, right, detail));
        let details = [Detail::AsWritten, Detail::HiddenArguments, Detail::QualifiedNames];
        let apart = details.into_iter().map(&mut both).find(|(left, right)| left != right);
        apart.unwrap_or_else(|| both(Detail::AsWritten))
    }

    fn print_in_detail(&mut self, mut context: Context<'a>, term: Term, detail: Detail) -> String {
        while context.len() < self.top(term) {
            context = context.push(self.arena, Binder::PLAIN, Term::UNKNOWN);
        }
        let names = Names::of(context);
        Printer { eval: self, detail, vocabulary: None, context, names, fuel: 0, depth: 0 }.fitted(term, FUEL)
    }
}

/// A distinct name for each level.
#[derive(Clone, Default)]
struct Names {
    by_level: Vec<String>,
    taken: rustc_hash::FxHashSet<String>,
}

impl Names {
    /// The user's name means the last variable that has it, so the shadowed ones get the subscripts.
    fn of(context: Context<'_>) -> Names {
        let (mut names, mut uses) = (Names::default(), FxHashMap::default());
        let hints: Vec<Symbol> = context.iter_back().map(|(_, variable)| variable.binder.name).collect();
        names.taken = hints.iter().map(|hint| hint.text()).collect();
        for hint in hints {
            let count: &mut u32 = uses.entry(hint).or_default();
            if *count == 0 && hint != Symbol::UNDERSCORE {
                names.by_level.push(hint.text());
            } else {
                *count = names.push(hint, *count);
            }
            *count += 1;
        }
        names.by_level.reverse();
        names
    }

    /// Names the next level with the least free subscript from `first` on, and returns that.
    fn push(&mut self, hint: Symbol, first: u32) -> u32 {
        let stem = if hint == Symbol::UNDERSCORE { "x".to_owned() } else { hint.text() };
        let number = (first..).find(|&number| !self.taken.contains(&subscripted(&stem, number))).unwrap_or(first);
        self.taken.insert(subscripted(&stem, number));
        self.by_level.push(subscripted(&stem, number));
        number
    }

    fn truncate(&mut self, len: u32) {
        for name in self.by_level.drain(len as usize..) {
            self.taken.remove(&name);
        }
    }
}

struct Printer<'p, 'a> {
    eval: &'p mut Eval<'a>,
    detail: Detail,
    vocabulary: Option<&'p Vocabulary>,
    context: Context<'a>,
    names: Names,
    fuel: u32,
    depth: u32,
}

impl Printer<'_, '_> {
    /// The term, as deep as it fits in so many nodes.
    fn fitted(mut self, term: Term, fuel: u32) -> String {
        let met_ill_typed = self.eval.met_ill_typed;
        let mut text = String::new();
        for depth in DEPTHS {
            (self.fuel, self.depth) = (fuel, depth);
            text = self.term(term, Term::UNKNOWN).text;
            if self.fuel > 0 {
                break;
            }
        }
        self.eval.met_ill_typed = met_ill_typed;
        text
    }

    /// `ty` is the error term where the type is not known.
    fn term(&mut self, term: Term, ty: Term) -> Piece {
        let term = self.eval.tactic_of(term).map_or(term, |(ty, _)| ty);
        let is_leaf = self.eval.children(term).next().is_none();
        if self.fuel == 0 || (self.depth == 0 && !is_leaf) {
            return Piece::atom("…");
        }
        let (outer, depth) = (self.context, self.depth);
        (self.fuel, self.depth) = (self.fuel - 1, depth.saturating_sub(1));
        let piece = crate::stack::grow(|| self.node(term, ty));
        (self.context, self.depth) = (outer, depth);
        self.names.truncate(outer.len());
        piece
    }

    fn node(&mut self, term: Term, ty: Term) -> Piece {
        match self.eval.node(term) {
            Node::Lam(..) => self.lambda(term, ty),
            Node::Pi(..) => self.function_type(term),
            Node::Universe(crate::term::Family::Interval, _) => Piece::atom("IUniv"),
            Node::Universe(family, level) => match self.eval.node(level) {
                Node::Max(height, crate::term::Spine::EMPTY) => {
                    Piece::atom(subscripted(&self.primitive(family.name()), height))
                }
                _ => Piece::atom(self.primitive(family.name())).applied([self.term(level, Term::UNKNOWN)]),
            },
            Node::SizeUniv => Piece::atom("SizeUniv"),
            Node::Omega(family, height) => {
                Piece::atom(subscripted(&self.primitive(&format!("{}ω", family.name())), height))
            }
            Node::LevelUniv => Piece::atom("LevelUniv"),
            Node::AnySort => Piece::atom("Set").applied([Piece::atom("_")]),
            Node::Error | Node::Unknown => Piece::atom("_"),
            Node::Max(..) | Node::Plus(..) => self.level(term),
            Node::Nat(value) => Piece::atom(value.to_string()),
            Node::Constant(index) => {
                let mut text = self.eval.constant_at(index).to_string();
                if let Some((end, _)) = text.char_indices().nth(LITERAL_LENGTH) {
                    text.replace_range(end.., "…");
                }
                Piece::atom(text)
            }
            Node::Irrelevant(inner) | Node::Point(inner, ..) => self.node(inner, ty),
            Node::Var(..) | Node::Bound(..) | Node::Meta(..) | Node::Def(..) | Node::Con(..) => {
                self.application(term, ty)
            }
        }
    }

    /// Enters a binder, and returns its variable and that variable's name.
    fn bind(&mut self, binder: Binder, ty: Term) -> (Term, String) {
        let variable = self.eval.var(self.context.len());
        self.context = self.context.push(self.eval.arena, binder, ty);
        self.names.push(binder.name, 0);
        self.fuel = self.fuel.saturating_sub(1);
        (variable, self.names.by_level.last().cloned().unwrap_or_default())
    }

    fn lambda(&mut self, mut term: Term, mut ty: Term) -> Piece {
        let mut text = "λ".to_owned();
        while let (Node::Lam(hint, body), 1..) = (self.eval.node(term), self.fuel) {
            ty = self.eval.whnf(ty);
            let (binder, domain, codomain) = match self.eval.node(ty) {
                Node::Pi(binder, domain, codomain) => (binder, domain, codomain),
                _ => (Binder::PLAIN, Term::UNKNOWN, Term::UNKNOWN),
            };
            let (variable, name) = self.bind(Binder { name: hint.0, ..binder }, domain);
            (term, ty) = (self.eval.instantiate(body, variable), self.eval.instantiate(codomain, variable));
            let name = if self.eval.mentions(term, self.context.len() - 1) { &name } else { "_" };
            text += &format!(" {}", enclosed(binder.hiding, name));
        }
        Piece::loose(format!("{text} → {}", self.term(term, ty).text))
    }

    fn function_type(&mut self, mut ty: Term) -> Piece {
        let mut text = String::new();
        while let (Node::Pi(binder, domain, codomain), 1..) = (self.eval.node(ty), self.fuel) {
            let written = self.term(domain, Term::UNKNOWN);
            let dots = match binder.relevance() {
                Relevance::Relevant => "",
                Relevance::ShapeIrrelevant => "..",
                Relevance::Irrelevant => ".",
            };
            let marks = binder.modality.attributes();
            ty = codomain;
            if !binder.binds && binder.hiding == Hiding::Visible {
                let written = if dots.is_empty() { written.into_domain() } else { written.into_argument() };
                text += &format!(
                    "{}{marks}{dots}{written} → ",
                    if text.is_empty() || text.ends_with("→ ") { "" } else { "→ " }
                );
                continue;
            }
            let mut name = binder.name.text();
            if binder.binds {
                let variable;
                (variable, name) = self.bind(binder, domain);
                ty = self.eval.instantiate(codomain, variable);
            }
            let typed = format!("{marks}{name} : {}", written.text);
            let typed =
                if binder.hiding == Hiding::Visible { format!("({typed})") } else { enclosed(binder.hiding, &typed) };
            text += &format!("{dots}{typed} ");
        }
        let arrow = if text.is_empty() || text.ends_with("→ ") { "" } else { "→ " };
        Piece::loose(format!("{text}{arrow}{}", self.term(ty, Term::UNKNOWN).text))
    }

    fn level(&mut self, term: Term) -> Piece {
        let mut level = Level::default();
        self.eval.join_level(&mut level, term, 0);
        let [zero, successor, maximum] = ["lzero", "lsuc", "_⊔_"].map(|name| self.primitive(name));
        let raise = |base: Piece, offset: u32| match offset {
            0..8 => (0..offset).fold(base, |base, _| Piece::atom(&successor).applied([base])),
            _ => Piece::atom(format!("{successor}^{offset}")).applied([base]),
        };
        // Handles are numbered in order of creation, which a reader cannot see.
        let mut parts: Vec<Piece> = Vec::new();
        for &(atom, offset) in level.atoms.iter().take(self.fuel as usize + 1) {
            parts.push(raise(self.term(atom, Term::UNKNOWN), offset));
        }
        parts.sort_by(|this, that| this.text.cmp(&that.text));
        if level.constant > 0 {
            parts.insert(0, raise(Piece::atom(&zero), level.constant));
        }
        let join = |left, right| Piece::mixfix(&maximum, Some((Assoc::Left, 6.0)), vec![left, right]);
        parts.into_iter().reduce(join).unwrap_or_else(|| Piece::atom(&zero))
    }
}

pub(crate) fn enclosed(hiding: Hiding, text: &str) -> String {
    match hiding {
        Hiding::Visible => text.to_owned(),
        Hiding::Hidden => format!("{{{text}}}"),
        Hiding::Instance => format!("⦃ {text} ⦄"),
    }
}
