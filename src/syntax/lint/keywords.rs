//! Keyword blocks that are empty or change nothing, and pragmas that stand before the wrong thing.

use super::{Lint, each};
use crate::diagnostic::{Span, Warning};
use crate::stack::grow;
use crate::syntax::concrete::*;

/// Its keyword, and the warning for an empty one.
fn describe(block: Block) -> (&'static str, Warning) {
    match block {
        Block::Abstract => ("abstract", Warning::EmptyAbstract),
        Block::Field => ("field", Warning::EmptyField),
        Block::Instance => ("instance", Warning::EmptyInstance),
        Block::Interleaved | Block::Mutual => ("mutual", Warning::EmptyMutual),
        Block::Macro => ("macro", Warning::EmptyMacro),
        Block::Postulate => ("postulate", Warning::EmptyPostulate),
        Block::Primitive => ("primitive", Warning::EmptyPrimitive),
        Block::Private => ("private", Warning::EmptyPrivate),
        Block::Variable => ("variable", Warning::EmptyGeneralize),
    }
}

/// Whether `private`, `abstract`, `instance` or `macro` says anything new about one of these declarations.
fn has_effect(keyword: Block, decls: &[Decl<'_>]) -> bool {
    decls.iter().any(|decl| match (keyword, decl.kind) {
        (_, DeclKind::Block(inner, _)) if inner == keyword => false,
        (Block::Instance, DeclKind::Block(Block::Field | Block::Primitive | Block::Variable, _)) => false,
        (_, DeclKind::Block(_, inner) | DeclKind::Opaque(_, inner)) => grow(|| has_effect(keyword, inner)),
        (_, DeclKind::Fixity(..) | DeclKind::Syntax(_) | DeclKind::Pragma(_) | DeclKind::Unfolding(_)) => false,
        // A clause is as private as its signature, if it has one.
        (Block::Private, DeclKind::Clause(clause)) => {
            clause.lhs.without_parens().items().len() == 1 || clause.local.is_some_and(|local| local.name.is_some())
        }
        (Block::Private, DeclKind::Data(declared) | DeclKind::Record(declared)) => declared.ty.is_some(),
        (Block::Private, DeclKind::Use(used)) => used.form == UseForm::Definition,
        (Block::Private, _) => true,
        (Block::Abstract, DeclKind::Data(declared) | DeclKind::Record(declared)) => declared.body.is_some(),
        (Block::Abstract, DeclKind::Signature(_)) => false,
        (
            _,
            DeclKind::Data(_) | DeclKind::Record(_) | DeclKind::Module(_) | DeclKind::Use(_) | DeclKind::Synonym(_),
        ) => false,
        _ => true,
    })
}

/// The warning of a pragma that is about the next declaration, what it wants, and whether a declaration is that.
type Expectation = (Warning, &'static str, fn(&Decl<'_>) -> bool);

fn expectation(pragma: PragmaKind) -> Option<Expectation> {
    fn is_type(decl: &Decl<'_>) -> bool {
        matches!(decl.kind, DeclKind::Data(_) | DeclKind::Record(_))
    }
    fn has_type(decl: &Decl<'_>) -> bool {
        is_type(decl)
            || matches!(decl.kind, DeclKind::Block(Block::Mutual, inner) if grow(|| inner.iter().any(has_type)))
    }
    fn has_function(decl: &Decl<'_>) -> bool {
        match decl.kind {
            DeclKind::Block(Block::Mutual, inner) => grow(|| inner.iter().any(has_function)),
            kind => matches!(kind, DeclKind::Signature(_) | DeclKind::Clause(_) | DeclKind::Unquote(_)),
        }
    }
    Some(match pragma {
        PragmaKind::Terminating | PragmaKind::NonTerminating | PragmaKind::Measure => {
            (Warning::InvalidTerminationCheckPragma, "a function", has_function)
        }
        PragmaKind::NonCovering => (Warning::InvalidCoverageCheckPragma, "a function", has_function),
        PragmaKind::Catchall => {
            (Warning::InvalidCatchallPragma, "a clause", |it| matches!(it.kind, DeclKind::Clause(_)))
        }
        PragmaKind::NoPositivityCheck => (Warning::InvalidNoPositivityCheckPragma, "a data or record type", has_type),
        PragmaKind::NoUniverseCheck => (Warning::InvalidNoUniverseCheckPragma, "a data or record type", is_type),
        _ => return None,
    })
}

/// Whether the pragmas before it reach past it.
fn is_transparent(decl: &Decl<'_>) -> bool {
    matches!(decl.kind, DeclKind::Pragma(it) if it.kind != PragmaKind::NonCovering && expectation(it.kind).is_some())
}

impl Lint<'_> {
    pub(super) fn keywords<'a>(&mut self, decls: &'a [Decl<'a>]) {
        let mut next = None;
        for decl in decls.iter().rev() {
            match decl.kind {
                DeclKind::Block(block, inner) => grow(|| self.keyword_block(decl.span, block, inner)),
                DeclKind::Opaque(_, inner) => grow(|| self.opaque(decl.span, inner)),
                DeclKind::Use(used) => self.directive(used),
                DeclKind::Record(record) => {
                    self.telescope(record.parameters);
                    self.record(record.body.unwrap_or_default());
                }
                DeclKind::Data(TypeDecl { name, body: Some([]), .. }) if name.word.is_underscore() => {
                    self.warn(Warning::EmptyConstructor, decl.span, "this block of constructors is empty");
                }
                DeclKind::Data(data) => self.telescope(data.parameters),
                DeclKind::Signature(signature) => self.tactic(signature.names, &signature.ty),
                DeclKind::Pragma(pragma) => {
                    if pragma.keyword == "NO_TERMINATION_CHECK" {
                        let message = "this is an old name of `NON_TERMINATING`";
                        self.warn(Warning::PragmaNoTerminationCheck, decl.span, message);
                    }
                    if let Some((kind, wanted, _)) =
                        expectation(pragma.kind).filter(|(.., fits)| !next.is_some_and(fits))
                    {
                        self.warn(
                            kind,
                            decl.span,
                            format!("`{}` has no effect except before {wanted}", pragma.keyword),
                        );
                    }
                }
                _ => {}
            }
            if !is_transparent(decl) {
                next = Some(decl);
            }
        }
    }

    fn keyword_block<'a>(&mut self, span: Span, block: Block, inner: &'a [Decl<'a>]) {
        let (keyword, empty) = describe(block);
        if inner.is_empty() {
            return self.warn(empty, span, format!("this `{keyword}` block is empty"));
        }
        let useless = match block {
            Block::Private => Some(Warning::UselessPrivate),
            Block::Abstract => Some(Warning::UselessAbstract),
            Block::Instance => Some(Warning::UselessInstance),
            Block::Macro => Some(Warning::UselessMacro),
            _ => None,
        };
        if let Some(kind) = useless.filter(|_| !has_effect(block, inner)) {
            self.warn(kind, span, format!("`{keyword}` changes nothing in this block"));
        }
        if matches!(block, Block::Private | Block::Abstract | Block::Variable) {
            each(inner, &mut |decl| self.member(block, decl));
        }
        self.keywords(inner);
    }

    fn member(&mut self, block: Block, decl: &Decl<'_>) {
        match (block, decl.kind) {
            // With arguments it is a module application, on which both keywords mean something.
            (_, DeclKind::Use(used)) if used.form == UseForm::Definition => {}
            (_, DeclKind::Use(used)) if used.form == UseForm::Open && (used.by_instance || !used.args.is_empty()) => {}
            (Block::Abstract, DeclKind::Use(_)) => {
                self.warn(Warning::OpenImportAbstract, decl.span, "`abstract` has no effect on `open` or `import`");
            }
            (Block::Private, DeclKind::Use(used)) if used.directive.public.is_some() && used.args.is_empty() => {
                self.warn(Warning::OpenImportPrivate, decl.span, "this is exported, although its block is `private`");
            }
            (Block::Variable, DeclKind::Signature(signature)) => {
                for binder in signature.names.iter().filter(|binder| binder.hiding == Hiding::Hidden) {
                    self.warn(Warning::HiddenGeneralize, binder.name.span, "a `variable` is hidden without braces too");
                }
            }
            _ => {}
        }
    }

    fn opaque<'a>(&mut self, span: Span, inner: &'a [Decl<'a>]) {
        let mut has_function = false;
        each(inner, &mut |decl| match decl.kind {
            DeclKind::Clause(_) | DeclKind::Unquote(_) => has_function = true,
            DeclKind::Data(TypeDecl { body: Some(_), .. })
            | DeclKind::Record(TypeDecl { body: Some(_), .. })
            | DeclKind::Module(_)
            | DeclKind::Block(Block::Primitive, [_, ..])
                if !self.is_local =>
            {
                self.warn(Warning::NotAffectedByOpaque, decl.span, "only a function can be `opaque`");
            }
            _ => {}
        });
        if !has_function {
            self.warn(Warning::UselessOpaque, span, "this `opaque` block defines no function");
        }
        self.keywords(inner);
    }

    fn record(&mut self, body: &[Decl<'_>]) {
        let directives = body.iter().filter_map(|decl| match decl.kind {
            DeclKind::RecordDirective(directive) => Some((decl.span, directive)),
            _ => None,
        });
        let Some((span, _)) = directives.clone().find(|(_, it)| matches!(it, RecordDirective::Pattern)) else { return };
        // Of two directives of a kind, the first counts.
        let induction = directives.clone().find(|(_, it)| matches!(it, RecordDirective::Induction(_)));
        let eta = directives.clone().find(|(_, it)| matches!(it, RecordDirective::Eta(_)));
        for (_, directive) in induction.into_iter().chain(eta) {
            let reason = match directive {
                RecordDirective::Induction(Induction::Coinductive) => "a coinductive record cannot be matched",
                RecordDirective::Eta(true) => "a record with η can always be matched",
                _ => continue,
            };
            self.warn(Warning::UselessPatternDeclarationForRecord, span, format!("`pattern` has no effect: {reason}"));
        }
    }
}
