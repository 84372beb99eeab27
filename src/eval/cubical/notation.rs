//! The notation in which the types of the cubical builtins and their rules are written.
//!
//! | form | meaning |
//! |---|---|
//! | `(f a b)` | application, with every hidden argument |
//! | `(λ x y → b)`, `(let x a b)` | as usual |
//! | `(Π [x A] {y B} <o φ> C)` | a visible and a hidden argument, and that of a partial element of the extent `φ` |
//! | `.a` | an irrelevant argument |
//! | `(@ p x y i)` | the path `p` from `x` to `y`, at `i` |
//! | `_`, `__` | the mark for a level that is left out, and for a line of such |
//!
//! Any other word is a variable, a builtin by its short name, or one of the [`formulas`](super::formulas).

use super::formulas::FORMULAS;
use crate::eval::Eval;
use crate::term::builtin::Builtin;
use crate::term::cube::Cube;
use crate::term::modality::{Hiding, Modality};
use crate::term::symbol::Symbol;
use crate::term::{Binder, Context, Elims, Family, Term};

const PUNCTUATION: [char; 9] = ['(', ')', '[', ']', '{', '}', '<', '>', '.'];

/// On failure, the builtin that is not bound.
type Read = Result<Term, Builtin>;

struct Reader<'r, 'a> {
    eval: &'r mut Eval<'a>,
    rest: &'static str,
    context: Context<'a>,
    names: Vec<(&'static str, Term)>,
}

impl<'a> Eval<'a> {
    /// The closed term that a text stands for.
    pub(crate) fn read_notation(&mut self, text: &'static str) -> Read {
        Reader { eval: self, rest: text, context: Context::EMPTY, names: Vec::new() }.term()
    }

    fn formula_named(&mut self, name: &'static str) -> Read {
        if let Some(&known) = self.cubical.formulas.get(name) {
            return Ok(known);
        }
        let Some((_, text)) = FORMULAS.iter().find(|formula| formula.0 == name) else {
            unreachable!("`{name}` is not in the notation")
        };
        let term = self.read_notation(text)?;
        Ok(*self.cubical.formulas.entry(name).or_insert(term))
    }

    /// A formula at some arguments. It is stuck if it needs a builtin that is not bound.
    pub(crate) fn formula(&mut self, name: &'static str, arguments: &[Term]) -> Result<Term, crate::eval::Stuck> {
        let function = self.formula_named(name).map_err(|_| crate::eval::Stuck::Rigid)?;
        let arguments: Elims = arguments.iter().map(|&argument| argument.into()).collect();
        Ok(self.apply(function, &arguments))
    }
}

impl Reader<'_, '_> {
    fn peek(&self) -> &'static str {
        let rest = self.rest.trim_start();
        let end = rest.find(|it: char| it.is_whitespace() || PUNCTUATION.contains(&it)).unwrap_or(rest.len());
        &rest[..end.max(1).min(rest.len())]
    }

    fn next(&mut self) -> &'static str {
        let word = self.peek();
        self.rest = &self.rest.trim_start()[word.len()..];
        word
    }

    fn assume(&mut self, name: &'static str, hiding: Hiding, modality: Modality, ty: Term) {
        self.names.push((name, self.eval.var(self.context.len())));
        self.context = self.context.push(self.eval.arena, Binder::new(hiding, modality, Symbol::new(name)), ty);
    }

    fn term(&mut self) -> Read {
        match self.next() {
            "." => self.term().map(|term| self.eval.irrelevant(term)),
            "(" => {
                let (context, names) = (self.context, self.names.len());
                let term = self.compound()?;
                self.next();
                self.context = context;
                self.names.truncate(names);
                Ok(term)
            }
            word => self.application(word, &[]),
        }
    }

    fn compound(&mut self) -> Read {
        let start = self.context.len();
        match self.next() {
            "λ" => {
                while let Some(name) = Some(self.next()).filter(|&word| word != "→") {
                    self.assume(name, Hiding::Visible, Modality::PLAIN, Term::ANY_SORT);
                }
                self.term().map(|body| self.eval.lambda_over(self.context, start, body))
            }
            "Π" => {
                while matches!(self.peek(), "[" | "{" | "<") {
                    match (self.next(), self.next(), self.term()?, self.next()) {
                        ("[", name, ty, _) => self.assume(name, Hiding::Visible, Modality::PLAIN, ty),
                        ("{", name, ty, _) => self.assume(name, Hiding::Hidden, Modality::PLAIN, ty),
                        (_, name, extent, _) => {
                            let ty = self.application("IsOne", &[extent])?;
                            self.assume(name, Hiding::Visible, Modality::FACE, ty);
                        }
                    }
                }
                self.term().map(|body| self.eval.pi_over(self.context, start, body))
            }
            "let" => {
                let named = (self.next(), self.term()?);
                self.names.push(named);
                self.term()
            }
            head => {
                let mut arguments = Vec::new();
                while self.peek() != ")" {
                    arguments.push(self.term()?);
                }
                self.application(head, &arguments)
            }
        }
    }

    fn application(&mut self, head: &'static str, arguments: &[Term]) -> Read {
        let elims: Elims = arguments.iter().map(|&argument| argument.into()).collect();
        let eval = &mut *self.eval;
        if let Some(&(_, value)) = self.names.iter().rfind(|known| known.0 == head) {
            return Ok(eval.apply(value, &elims));
        }
        let mut bound = |builtin| eval.sig.builtin(builtin).ok_or(builtin);
        Ok(match (head, arguments) {
            ("Level" | "Σ", _) => {
                let def = bound(if head == "Σ" { Builtin::Sigma } else { Builtin::Level })?;
                eval.def(def, &elims)
            }
            ("pair", _) => bound(Builtin::Pair).map(|pair| eval.con(pair, &elims))?,
            ("fst" | "snd", &[pair]) => {
                let fields = bound(Builtin::Sigma).map(|sigma| eval.sig.get(sigma).record())?.map(|it| &it.fields);
                let field = fields.and_then(|fields| fields.get(usize::from(head == "snd"))).ok_or(Builtin::Sigma)?;
                let field = eval.sig.handle(*field);
                eval.project(pair, field)
            }
            ("zero", _) => Term::LEVEL_ZERO,
            ("suc", &[level]) => eval.level_plus(level, 1),
            ("⊔", _) => eval.level_max(0, arguments.iter().copied()),
            ("Set", &[level]) => eval.set(level),
            ("SSet", &[level]) => eval.universe(Family::Strict, level),
            ("IUniv", _) => eval.universe(Family::Interval, Term::LEVEL_ZERO),
            ("_", _) => eval.irrelevant(Term::LEVEL_ZERO),
            ("__", _) => {
                let line = eval.line(Term::LEVEL_ZERO);
                eval.irrelevant(line)
            }
            ("@", &[path, left, right, at]) => {
                let point = eval.point(at, [left, right]);
                eval.apply_to(path, point)
            }
            _ => match Cube::ALL.iter().find(|cube| cube.short() == head) {
                Some(&cube) => bound(Builtin::Cube(cube)).map(|_| eval.cube(cube, arguments))?,
                None => eval.formula_named(head).map(|function| eval.apply(function, &elims))?,
            },
        })
    }
}
