//! Error parts as text. A reflected term need not be well typed, so it is printed as it stands.

use super::{Ran, Stop};
use crate::elab::Elab;
use crate::eval::{Piece, enclosed};
use crate::term::modality::Hiding;
use crate::term::reflected::Reflected as R;
use crate::term::{Context, Node, Term, nested};

/// Constructors in one printed term.
const FUEL: u32 = 2000;

impl<'a> Elab<'a> {
    pub(super) fn format_parts(&mut self, context: Context<'a>, parts: Term) -> Ran<'a, String> {
        let names = context.variables_from(0).iter().map(|variable| variable.binder.name.text()).collect();
        let (mut text, mut printer) = (String::new(), Printer { elab: self, names, fuel: 0 });
        for part in printer.elab.read_list(parts)? {
            printer.fuel = FUEL;
            text += &match printer.elab.view_syntax(part)? {
                (R::TextPart, [part, ..]) => printer.elab.read_text(part)?.to_owned(),
                (R::NamePart, [name, ..]) => printer.elab.read_name(name)?.name.text(),
                (_, [syntax, ..]) => printer.syntax(syntax)?.text,
            };
        }
        Ok(text)
    }

    /// What becomes of a `typeError` that nothing has caught.
    pub(super) fn raised(&mut self, context: Context<'a>, parts: Term) -> Stop<'a> {
        let text = match self.format_parts(context, parts) {
            Ok(text) => text,
            Err(stop) => return stop,
        };
        let mut lines = text.lines().filter(|line| !line.trim().is_empty());
        let problem = self.error("macro-error", lines.next().unwrap_or("the macro fails"));
        lines.fold(problem, |problem, line| problem.note(line)).into()
    }
}

struct Printer<'p, 'a> {
    elab: &'p mut Elab<'a>,
    /// Of the variables in scope, outermost first.
    names: Vec<String>,
    fuel: u32,
}

impl<'a> Printer<'_, 'a> {
    /// A term, a sort, a pattern or a clause.
    fn syntax(&mut self, value: Term) -> Ran<'a, Piece> {
        let Some(fuel) = self.fuel.checked_sub(1) else { return Ok(Piece::atom("…")) };
        let outer = self.names.len();
        self.fuel = fuel;
        let piece = nested!(self.elab.eval(), self.form(value));
        self.names.truncate(outer);
        piece
    }

    fn form(&mut self, value: Term) -> Ran<'a, Piece> {
        let (constructor, [first, second, third]) = self.elab.view_syntax(value)?;
        Ok(match constructor {
            R::Var => self.variable(first)?.applied(self.arguments(second)?),
            R::VarPattern => self.variable(first)?,
            R::Con | R::Def | R::ConPattern => {
                let name = self.elab.read_name(first)?;
                let fixity = name.fixity.map(|(assoc, level)| (assoc, f64::from_bits(level)));
                Piece::mixfix(&name.name.text(), fixity, self.arguments(second)?)
            }
            R::ProjPattern => Piece::atom(format!(".{}", self.elab.read_name(first)?.name)),
            R::DotPattern => Piece::atom(format!(".{}", self.syntax(first)?.into_argument())),
            R::AbsurdPattern => Piece::atom("()"),
            R::MetaTerm => Piece::atom(self.elab.read_constant(first)?.to_string()),
            R::Lam => {
                let (hiding, (name, body)) = (self.elab.read_hiding(first)?, self.abstraction(second)?);
                Piece::loose(format!("λ {} → {body}", enclosed(hiding, name)))
            }
            R::Pi => {
                let (binder, domain) = self.elab.read_arg(first)?;
                let (domain, (name, body)) = (self.syntax(domain)?, self.abstraction(second)?);
                let domain = match binder.hiding {
                    Hiding::Visible if matches!(name, "_" | "") => domain.into_domain(),
                    Hiding::Visible => format!("({name} : {})", domain.text),
                    hiding => enclosed(hiding, &format!("{name} : {}", domain.text)),
                };
                Piece::loose(format!("{domain} → {body}"))
            }
            R::PatternLam => {
                let clauses = self.elab.read_list(first)?.into_iter().map(|clause| Ok(self.syntax(clause)?.text));
                let clauses: Vec<String> = clauses.collect::<Ran<'a, _>>()?;
                Piece::loose(format!("λ {{ {} }}", clauses.join(" ; "))).applied(self.arguments(second)?)
            }
            R::BodyClause | R::AbsurdClause => {
                for entry in self.elab.read_list(first)? {
                    let (name, _) = self.elab.read_pair(entry)?;
                    self.names.push(self.elab.read_text(name)?.to_owned());
                }
                let mut words: Vec<String> = self.arguments(second)?.into_iter().map(Piece::into_argument).collect();
                if constructor == R::BodyClause {
                    words.push(format!("→ {}", self.syntax(third)?.text));
                }
                Piece::loose(words.join(" "))
            }
            R::SortTerm => self.syntax(first)?,
            R::SetAt | R::PropAt => {
                Piece::atom(if constructor == R::SetAt { "Set" } else { "Prop" }).applied([self.syntax(first)?])
            }
            R::SetNumbered => Piece::numbered("Set", self.elab.read_nat(first)?),
            R::PropNumbered => Piece::numbered("Prop", self.elab.read_nat(first)?),
            R::SetOmega => Piece::numbered("Setω", self.elab.read_nat(first)?),
            R::Lit | R::LitPattern => {
                let [literal, ..] = self.elab.view_syntax(first)?.1;
                let literal = self.elab.read_literal(literal)?;
                Piece::atom(match self.elab.view().node(literal) {
                    Node::Constant(index) => self.elab.view().constant_at(index).to_string(),
                    _ => self.elab.eval().show(Context::EMPTY, literal),
                })
            }
            _ => Piece::atom("_"),
        })
    }

    fn variable(&mut self, index: Term) -> Ran<'a, Piece> {
        let index = self.elab.read_nat(index)?;
        Ok(Piece::atom(self.names.iter().rev().nth(index as usize).cloned().unwrap_or_else(|| format!("@{index}"))))
    }

    /// The visible ones.
    fn arguments(&mut self, list: Term) -> Ran<'a, Vec<Piece>> {
        let mut pieces = Vec::new();
        for argument in self.elab.read_list(list)? {
            if let (binder, value) = self.elab.read_arg(argument)?
                && binder.hiding == Hiding::Visible
            {
                pieces.push(self.syntax(value)?);
            }
        }
        Ok(pieces)
    }

    fn abstraction(&mut self, value: Term) -> Ran<'a, (&'a str, String)> {
        let (name, body) = self.elab.read_pair(value)?;
        let name = self.elab.read_text(name)?;
        self.names.push(name.to_owned());
        Ok((name, self.syntax(body)?.text))
    }
}
