//! A notation for core terms, which checks nothing.
//!
//! `\ x . t`, `(x : A) -> B`, `A -> B`, and `~` before a domain for an irrelevant one; application, in which a field's
//! name is a projection; `[t]` for a term that is marked irrelevant; `Set`, `Set1`, `Setω` and `Set@ l`; `$n` for the
//! variable of level `n`; `#n` for a loose index; `?` for a meta; `!` for the error term;
//! `@ i x y` for the point `i` of a path from `x` to `y`.

use super::World;
use crate::term::definition::Kind;
use crate::term::modality::Relevance;
use crate::term::symbol::Symbol;
use crate::term::{Binder, Context, Elim, Family, Node, Term};

struct Reader<'r, 'a> {
    world: &'r mut World<'a>,
    words: &'r [&'r str],
    /// Each stands for the level [`FIRST_LOCAL`] plus its place, until its binder is closed.
    locals: Vec<&'r str>,
}

const FIRST_LOCAL: u32 = 20;

impl World<'_> {
    pub(super) fn term(&mut self, text: &str) -> Term {
        let spaced =
            ["(", ")", "[", "]", "~"].iter().fold(text.to_owned(), |text, it| text.replace(it, &format!(" {it} ")));
        let words: Vec<&str> = spaced.split_whitespace().collect();
        let mut reader = Reader { world: self, words: &words, locals: Vec::new() };
        let term = reader.term();
        assert_eq!(reader.words, [""; 0], "in {text}");
        term
    }
}

impl<'r> Reader<'r, '_> {
    fn next(&mut self) -> &'r str {
        self.words.split_off_first().expect("a word")
    }

    fn eat(&mut self, word: &str) -> bool {
        (self.words.first() == Some(&word)).then(|| self.next()).is_some()
    }

    /// The body of a binder, with the level of its variable.
    fn scope(&mut self, name: &'r str) -> (u32, Term) {
        self.locals.push(name);
        let body = self.term();
        self.locals.pop();
        (FIRST_LOCAL + self.locals.len() as u32, body)
    }

    fn term(&mut self) -> Term {
        if self.eat("\\") {
            let (name, _) = (self.next(), self.next());
            let (level, body) = self.scope(name);
            return self.world.eval.close_lambdas(level, &[Symbol::new(name)], body);
        }
        let binder = if self.eat("~") { Binder::PLAIN.with_relevance(Relevance::Irrelevant) } else { Binder::PLAIN };
        let (name, domain) = match *self.words {
            ["(", name, ":", ..] => {
                self.words = &self.words[3..];
                (name, (self.term(), self.next()).0)
            }
            _ => ("_", self.application()),
        };
        if !self.eat("->") {
            return domain;
        }
        let ((level, codomain), eval) = (self.scope(name), &mut self.world.eval);
        let outer = (0..level).fold(Context::EMPTY, |context, _| context.push(eval.arena, Binder::PLAIN, Term::SET));
        eval.pi_over(outer.push(eval.arena, binder, domain), level, codomain)
    }

    fn application(&mut self) -> Term {
        let mut term = self.atom();
        while self.words.first().is_some_and(|word| ![")", "]", "->"].contains(word)) {
            let argument = self.atom();
            let eval = &mut self.world.eval;
            let elim = match eval.node(argument) {
                Node::Def(def, _) if eval.sig.get(def).field().is_some() => Elim::project(def),
                _ => argument.into(),
            };
            term = eval.apply(term, &[elim]);
        }
        term
    }

    fn atom(&mut self) -> Term {
        let word = self.next();
        if word == "@" {
            let [at, left, right] = [(); 3].map(|()| self.atom());
            return self.world.eval.point(at, [left, right]);
        }
        let inner = match word {
            "(" | "[" => (self.term(), self.next()).0,
            "Set@" => self.atom(),
            _ => Term::NONE,
        };
        let (local, eval) = (self.locals.iter().rposition(|&name| name == word), &mut self.world.eval);
        match word {
            "(" => inner,
            "[" => eval.irrelevant(inner),
            "Set@" => eval.set(inner),
            "Set" => Term::SET,
            "Prop" => eval.universe(Family::Prop, Term::LEVEL_ZERO),
            "SSet" => eval.universe(Family::Strict, Term::LEVEL_ZERO),
            "SizeUniv" => eval.intern(Node::SizeUniv),
            "lzero" => Term::LEVEL_ZERO,
            "7" => eval.intern(Node::Nat(7)),
            "Set1" => {
                let one = eval.level_constant(1);
                eval.set(one)
            }
            "Setω" => eval.intern(Node::Omega(Family::Set, 0)),
            "!" => Term::ERROR,
            "?" => {
                let meta = eval.add_meta(0, Term::SET);
                eval.meta(meta, &[])
            }
            _ if let Some(level) = word.strip_prefix('$') => eval.var(level.parse().expect("a level")),
            _ if let Some(index) = word.strip_prefix('#') => eval.bound(index.parse().expect("an index")),
            _ if let Some(place) = local => eval.var(FIRST_LOCAL + place as u32),
            _ => {
                let (def, eval) = (self.world.def(word), &mut self.world.eval);
                if matches!(eval.sig.get(def).kind, Kind::Constructor(_)) {
                    eval.con(def, &[])
                } else {
                    eval.def(def, &[])
                }
            }
        }
    }
}
