//! Pragmas that are declarations of their own.

use std::sync::Arc;

use super::ast::*;
use super::env::Held;
use super::interface::Overloaded;
use super::item::Marks;
use super::lookup::Meaning;
use super::namespace::{Kind, Sort};
use super::resolver::Resolver;
use super::template::OwnedName;
use crate::diagnostic::{Fallible, Problem, Span, Warning};
use crate::syntax::concrete::{self as c, PragmaKind};
use crate::syntax::symbol::Symbol;
use crate::term::Family;
use crate::term::reflected::{Demand, Reflected};

fn bad_pragma(span: Span, message: impl Into<String>) -> Box<Problem> {
    Problem::error("bad-pragma", span, message)
}

/// The builtins whose pragmas declare their names, and what kind of name that is.
fn declared_kind(builtin: &str) -> Option<Kind> {
    match builtin {
        "SIZEUNIV" | "SIZE" | "SIZELT" | "SIZESUC" | "SIZEINF" | "SIZEMAX" => Some(Kind::Defined),
        "CUBEINTERVALUNIV" | "INTERVAL" | "ISONE" | "PARTIAL" | "PARTIALP" | "SUB" => Some(Kind::Defined),
        "IZERO" | "IONE" => Some(Kind::Constructor),
        _ => None,
    }
}

fn sort_named(builtin: &str) -> Option<Sort> {
    Some(match builtin {
        "TYPE" => Sort::Universe(Family::Set),
        "SETOMEGA" => Sort::Omega(Family::Set),
        "LEVELUNIV" => Sort::LevelUniv,
        "PROP" => Sort::Universe(Family::Prop),
        "PROPOMEGA" => Sort::Omega(Family::Prop),
        "STRICTSET" => Sort::Universe(Family::Strict),
        "STRICTSETOMEGA" => Sort::Omega(Family::Strict),
        _ => return None,
    })
}

fn occurrence(text: &str) -> Option<Occurrence> {
    Some(match text {
        "*" => Occurrence::Mixed,
        "-" => Occurrence::Negative,
        "+" => Occurrence::Positive,
        "++" => Occurrence::StrictlyPositive,
        "_" => Occurrence::Unused,
        _ => return None,
    })
}

impl<'a> Resolver<'a, '_> {
    pub(super) fn pragma(&mut self, span: Span, pragma: &'a c::Pragma<'a>, marks: Marks, out: &mut Vec<Decl<'a>>) {
        match (pragma.kind, pragma.arguments, pragma.display) {
            (PragmaKind::WarningOnImport, [message], _) => self.import_warning = Some((*message).to_owned()),
            (PragmaKind::Rewrite, ..) => self.rewrite_rules(span, pragma.names, out),
            (PragmaKind::Options, ..) => {
                self.report(*Problem::warning(
                    Warning::IgnoredPragma,
                    span,
                    "`OPTIONS` has no effect except at the top of a file",
                ));
            }
            (.., Some([lhs, rhs])) => self.display(span, lhs, rhs),
            _ => {
                for path in pragma.names {
                    let resolved = self.pragma_about(span, pragma, path, marks);
                    out.extend(
                        self.reported(resolved).flatten().map(|pragma| self.decl(span, DeclKind::Pragma(pragma))),
                    );
                }
            }
        }
    }

    fn rewrite_rules(&mut self, span: Span, paths: &[c::Path<'a>], out: &mut Vec<Decl<'a>>) {
        if paths.is_empty() {
            return self.report(*Problem::warning(Warning::EmptyRewritePragma, span, "this `REWRITE` names no rule"));
        }
        let mut proofs = Vec::new();
        for path in paths {
            match self.one_definition(path) {
                Ok(held) => proofs.push((path.span, *self.env.name(held))),
                Err(problem) => self.report(*Problem::warning(Warning::NotARewriteRule, path.span, problem.message)),
            }
        }
        out.extend((!proofs.is_empty()).then(|| self.decl(span, DeclKind::Rewrite(self.slice(&proofs)))));
    }

    fn pragma_about(
        &mut self,
        span: Span,
        pragma: &c::Pragma<'a>,
        path: &c::Path<'a>,
        marks: Marks,
    ) -> Fallible<Option<Pragma<'a>>> {
        if let (PragmaKind::Builtin, &[builtin]) = (pragma.kind, pragma.arguments) {
            return self.builtin(span, builtin, path, marks).map(Some);
        }
        if let (PragmaKind::WarningOnUsage, &[message]) = (pragma.kind, pragma.arguments) {
            if let Meaning::Names(_, all) = self.subject_meaning(path)? {
                all.iter().for_each(|&held| self.add_warning(held, message.into()));
            }
            return Ok(None);
        }
        let (admits, complaint): (fn(Kind) -> bool, _) = match pragma.kind {
            PragmaKind::Eta | PragmaKind::InjectiveForInference => {
                (|kind| !kind.overloads(), Warning::PragmaExpectsDefinedSymbol)
            }
            PragmaKind::Injective | PragmaKind::Hint => {
                (|kind| kind != Kind::Constructor, Warning::PragmaExpectsUnambiguousProjectionOrFunction)
            }
            PragmaKind::Compile => (|_| true, Warning::PragmaCompileWrongName),
            PragmaKind::Inline | PragmaKind::NoInline => (|_| true, Warning::IgnoredPragma),
            _ => (|_| true, Warning::PragmaExpectsUnambiguousConstructorOrFunction),
        };
        let held = self.subject_of(pragma.keyword, path, admits, complaint)?;
        let name = self.env.def(held).qname;
        let is_about_overlap = matches!(
            pragma.kind,
            PragmaKind::Overlappable | PragmaKind::Overlapping | PragmaKind::Overlaps | PragmaKind::Incoherent
        );
        let is_own_instance = self.env.def(held).is_instance
            && name.file == self.request.id
            && self.env.entry(held).via.is_empty()
            && self.is_within(self.env.def(held).home);
        if is_about_overlap && !is_own_instance {
            let message = format!("`{}` applies only to an instance of the module that it stands in", pragma.keyword);
            return Err(Problem::warning(Warning::UselessPragma, span, message));
        }
        if pragma.kind == PragmaKind::Compile && name.file != self.request.id && self.env.entry(held).via.is_empty() {
            return Err(Problem::warning(
                Warning::UselessPragma,
                span,
                "`COMPILE` belongs in the module of its definition",
            ));
        }
        Ok(Some(match pragma.kind {
            PragmaKind::Eta => Pragma::Eta(name),
            PragmaKind::Inline => Pragma::Inline(name),
            PragmaKind::NoInline => Pragma::NoInline(name),
            PragmaKind::Injective => Pragma::Injective(name),
            PragmaKind::InjectiveForInference => Pragma::InjectiveForInference(name),
            PragmaKind::Overlappable => Pragma::Overlap(name, Overlap::Overlappable),
            PragmaKind::Overlapping => Pragma::Overlap(name, Overlap::Overlapping),
            PragmaKind::Overlaps => Pragma::Overlap(name, Overlap::Overlaps),
            PragmaKind::Incoherent => Pragma::Overlap(name, Overlap::Incoherent),
            _ => return Ok(None),
        }))
    }

    /// Whether a module, given by its dotted path, is the current one or inside it.
    fn is_within(&self, module: Symbol) -> bool {
        let rest = module.text().strip_prefix(&self.frame.path.text()).map(|rest| rest.chars().next());
        matches!(rest, Some(None | Some('.')))
    }

    fn one_definition(&mut self, path: &c::Path<'a>) -> Fallible<Held> {
        match self.meaning(path)? {
            Meaning::Names(Kind::Synonym | Kind::Variable, _) | Meaning::Var(_) => {
                Err(bad_pragma(path.span, format!("`{path}` is not a definition")))
            }
            Meaning::Names(_, all) if all.len() == 1 => Ok(all[0]),
            _ => Err(Problem::error("ambiguous-name", path.span, format!("`{path}` is ambiguous"))),
        }
    }

    fn add_warning(&mut self, held: Held, message: Arc<str>) {
        let entry = self.env.entry(held);
        if entry.def.qname.file == self.request.id && entry.via.is_empty() {
            entry.def.warning.get_or_init(|| message);
        } else {
            let name = self.env.name(held);
            self.ambient.warnings.entry(name.def).or_default().push((OwnedName::new(name), message));
        }
    }

    fn builtin(&mut self, span: Span, builtin: &'a str, path: &c::Path<'a>, marks: Marks) -> Fallible<Pragma<'a>> {
        let is_taken = || bad_pragma(span, format!("`BUILTIN {builtin}` is already bound"));
        let held = match sort_named(builtin) {
            Some(_) if !super::implicit_imports(self.request.name, self.request.options).is_empty() => {
                return Err(is_taken());
            }
            Some(_) if !path.modules.is_empty() => {
                return Err(Problem::warning(
                    Warning::UselessPragma,
                    path.span,
                    "the name of a sort cannot be qualified",
                ));
            }
            Some(sort) => self.define(c::Name { span: path.span, word: path.word }, Kind::Sort(sort), marks, None),
            None if declared_kind(builtin).is_some() && !path.modules.is_empty() => {
                return Err(Problem::warning(Warning::UselessPragma, path.span, "this name cannot be qualified"));
            }
            None if let Some(kind) = declared_kind(builtin) => self.declare_by_pragma(path, kind, marks),
            None => match self.meaning(path)? {
                Meaning::Names(Kind::Constructor, all) => self.builtin_constructor(builtin, &all),
                _ => {
                    let held = self.one_definition(path)?;
                    self.builtin_types.push((builtin, self.env.def(held).qname));
                    held
                }
            },
        };
        let overloaded = match builtin {
            "FROMNAT" => Some(Overloaded::Nat),
            "FROMNEG" => Some(Overloaded::Negative),
            "FROMSTRING" => Some(Overloaded::String),
            _ => None,
        };
        if let Some(kind) = overloaded {
            let entry = self.env.entry(held).clone();
            self.env.converters.extend(path.modules.is_empty().then(|| entry.clone()));
            self.ambient.converters[kind as usize] = Some(entry);
        }
        Ok(Pragma::Builtin(Symbol::new(builtin), *self.env.name(held)))
    }

    /// Of overloaded constructors, the one meant is that of the builtin's type, or else of the type just bound.
    fn builtin_constructor(&self, builtin: &str, all: &[Held]) -> Held {
        let owner = match Reflected::with_pragma(builtin).map(Reflected::demand) {
            Some(Demand::Constructor(owner, _)) => self.builtin_types.iter().find(|it| it.0 == owner.pragma()),
            _ => None,
        };
        let ty = owner.or(self.builtin_types.last()).map(|it| it.1);
        let own = |name: QName| self.names.get(name.index as usize).filter(|_| name.file == self.request.id);
        let home = ty.and_then(own).map(|ty| format!("{}.{}", ty.module, ty.name));
        let distance = |&held: &Held| match self.env.def(held).qname {
            name if home.is_some() && own(name).map(|info| info.module.text()) == home => 0,
            name => ty.filter(|ty| ty.file == name.file).map_or(u32::MAX, |ty| name.index.wrapping_sub(ty.index)),
        };
        all.iter().copied().min_by_key(distance).unwrap_or(all[0])
    }

    /// The new name takes the place of one that this module has declared.
    fn declare_by_pragma(&mut self, path: &c::Path<'a>, kind: Kind, marks: Marks) -> Held {
        let exports = self.frame.exports.as_mut().map(|exports| &mut exports.names);
        if let Some(names) = exports.filter(|names| names.has(path.word.symbol)) {
            names.remove(path.word.symbol);
            self.env.forget(path.word);
            let message = format!("this pragma declares `{path}` itself, and the earlier declaration is dropped");
            self.report(*Problem::warning(Warning::BuiltinDeclaresIdentifier, path.span, message));
        }
        self.define(c::Name { span: path.span, word: path.word }, kind, marks, None)
    }

    /// Emits the `POLARITY` pragma of a postulate, wherever in the block it stands.
    pub(super) fn polarity(&mut self, name: c::Name<'a>, qname: QName, out: &mut Vec<Decl<'a>>) {
        let Some((span, pragma)) = self.fixities.polarity(name.word) else { return };
        if pragma.arguments.iter().any(|text| occurrence(text).is_none()) {
            let message = "a polarity is one of `*`, `+`, `++`, `-` and `_`; any other counts as `*`";
            self.report(*Problem::warning(Warning::UnknownPolarity, span, message));
        }
        let all: Vec<_> = pragma.arguments.iter().map(|text| occurrence(text).unwrap_or(Occurrence::Mixed)).collect();
        out.push(self.decl(name.span, DeclKind::Pragma(Pragma::Polarity(qname, self.slice(&all)))));
    }
}
