//! Fixities, notations and polarities for names that their block does not declare, and operators without a fixity.

use rustc_hash::{FxHashMap, FxHashSet};

use super::{Lint, each};
use crate::diagnostic::Warning;
use crate::stack::grow;
use crate::syntax::concrete::*;

#[derive(Clone, Copy, Default)]
struct Standing {
    is_private: bool,
    is_postulate: bool,
}

type Declared<'a> = FxHashMap<u32, (Name<'a>, Standing)>;

fn collect<'a>(decls: &'a [Decl<'a>], standing: Standing, declared: &mut Declared<'a>) {
    for decl in decls {
        let mut declare = |name: Name<'a>| _ = declared.entry(name.word.index).or_insert((name, standing));
        match decl.kind {
            DeclKind::Signature(signature) => signature.names.iter().for_each(|binder| declare(binder.name)),
            DeclKind::Clause(clause) => {
                if let Expr { kind: ExprKind::Name(word), span } = *clause.lhs.without_parens() {
                    declare(Name { span, word });
                }
            }
            DeclKind::Synonym(synonym) => declare(synonym.name),
            DeclKind::Unquote(unquote) => unquote.names.iter().copied().for_each(declare),
            DeclKind::Data(data) => {
                declare(data.name);
                grow(|| collect(data.body.unwrap_or_default(), standing, declared));
            }
            DeclKind::Record(record) => {
                declare(record.name);
                each(record.body.unwrap_or_default(), &mut |inner| {
                    if let DeclKind::RecordDirective(RecordDirective::Constructor(name)) = inner.kind {
                        declare(name);
                    }
                });
            }
            // Some builtins declare their name, and of those only the ones about sizes are operators.
            DeclKind::Pragma(Pragma { kind: PragmaKind::Builtin, names: [path], arguments, .. }) => {
                let name = Name { span: path.span, word: path.word };
                let is_private = standing.is_private || !matches!(arguments, ["SIZELT" | "SIZESUC" | "SIZEMAX"]);
                declared.entry(name.word.index).or_insert((name, Standing { is_private, ..standing }));
            }
            DeclKind::Block(block, inner) => {
                let is_private = standing.is_private || block == Block::Private;
                let is_postulate = standing.is_postulate || block == Block::Postulate;
                grow(|| collect(inner, Standing { is_private, is_postulate }, declared));
            }
            DeclKind::Opaque(_, inner) => grow(|| collect(inner, standing, declared)),
            DeclKind::RecordDirective(_)
            | DeclKind::Unfolding(_)
            | DeclKind::Fixity(..)
            | DeclKind::Syntax(_)
            | DeclKind::Module(_)
            | DeclKind::Use(_)
            | DeclKind::Pragma(_) => {}
        }
    }
}

impl Lint<'_> {
    pub(super) fn fixities<'a>(&mut self, decls: &'a [Decl<'a>]) {
        let (mut fixed, mut polarised) = (Vec::new(), Vec::new());
        each(decls, &mut |decl| match decl.kind {
            DeclKind::Fixity(.., names) => fixed.extend(names),
            DeclKind::Syntax(syntax) => fixed.push(&syntax.name),
            DeclKind::Pragma(Pragma { kind: PragmaKind::Polarity, names: [path], .. }) => polarised.push(path),
            _ => {}
        });
        let wants_all_fixed = self.warnings.has(Warning::UnknownFixityInMixfixDecl);
        if fixed.is_empty() && polarised.is_empty() && !wants_all_fixed {
            return;
        }
        let mut declared = Declared::default();
        collect(decls, Standing::default(), &mut declared);
        let undeclared = |text: &str| format!("`{text}` is not declared in this block, so this has no effect");
        for name in fixed.iter().filter(|name| !declared.contains_key(&name.word.index)) {
            self.warn(Warning::UnknownNamesInFixityDecl, name.span, undeclared(name.word.text));
        }
        for path in polarised {
            match declared.get(&path.word.index) {
                None => self.warn(Warning::UnknownNamesInPolarityPragmas, path.span, undeclared(path.word.text)),
                Some((_, Standing { is_postulate: true, .. })) => {}
                Some(_) => self.warn(
                    Warning::PolarityPragmasButNotPostulates,
                    path.span,
                    format!("`{path}` is not a postulate"),
                ),
            }
        }
        if wants_all_fixed {
            let fixed: FxHashSet<u32> = fixed.iter().map(|name| name.word.index).collect();
            for (name, _) in declared.values().filter(|(name, it)| !it.is_private && !fixed.contains(&name.word.index))
            {
                if matches!(name.word.parts, [None, _, ..] | [_, .., None]) {
                    self.warn(
                        Warning::UnknownFixityInMixfixDecl,
                        name.span,
                        format!("`{}` has no fixity", name.word.text),
                    );
                }
            }
        }
    }
}
