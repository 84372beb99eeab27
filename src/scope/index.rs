//! For editors: what each name in a file's text refers to, and what the file declares.
//!
//! The resolver notes each use loosely, as a stretch of text and the words that spell it there, since an operator is
//! several words among its operands. When the file is done, each token goes to the narrowest note that spells it.

use std::cell::RefCell;

use rustc_hash::FxHashMap;
use smallvec::{SmallVec, smallvec};

use super::ast::{QName, SectionId, VarId};
use super::env::Target;
use super::item::{Item, ItemKind, TypeForm};
use super::namespace::{Kind, ModuleEntry};
use super::resolver::Resolver;
use crate::diagnostic::Span;
use crate::syntax::concrete as c;
use crate::syntax::lexer::Lexer;
use crate::syntax::token::{Kind as TokenKind, Token};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Referent {
    Variable(VarId),
    Name(QName),
    Module(SectionId),
}

/// What sort of thing a name stands for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Category {
    Variable,
    /// Also a data or record type of another file, which scope does not tell from a function.
    Function,
    Data,
    Record,
    Constructor,
    Field,
    Generalizable,
    Sort,
    Module,
}

impl Category {
    pub(super) fn of(kind: Kind) -> Category {
        match kind {
            Kind::Constructor | Kind::Synonym => Category::Constructor,
            Kind::Field => Category::Field,
            Kind::Variable => Category::Generalizable,
            Kind::Sort(_) => Category::Sort,
            _ => Category::Function,
        }
    }
}

/// One token of the text.
#[derive(Clone, Debug)]
pub(crate) struct Occurrence {
    pub(crate) span: Span,
    pub(crate) category: Category,
    /// At least one, and several for an overloaded or ambiguous name.
    pub(crate) referents: SmallVec<[Referent; 1]>,
}

#[derive(Clone, Debug)]
pub(crate) struct Declaration {
    pub(crate) name: String,
    pub(crate) category: Category,
    /// The name where it is declared.
    pub(crate) span: Span,
    /// With the signature and the definition.
    pub(crate) extent: Span,
}

/// A clause of a function or of a pattern λ, with a right-hand side.
#[derive(Clone, Copy, Debug)]
pub(crate) struct ClauseSpans {
    pub(crate) patterns: Span,
    pub(crate) body: Span,
}

#[derive(Default)]
pub(crate) struct Index {
    /// In source order.
    pub(crate) occurrences: Vec<Occurrence>,
    pub(crate) declarations: FxHashMap<Referent, Declaration>,
    pub(crate) clauses: Vec<ClauseSpans>,
    /// For a left-hand side, the one that a `...` in it stands for.
    pub(crate) ellipses: FxHashMap<Span, Span>,
}

impl Index {
    /// The name that holds this offset or ends at it.
    pub(crate) fn at(&self, offset: u32) -> Option<&Occurrence> {
        let later = self.occurrences.partition_point(|occurrence| occurrence.span.start <= offset);
        self.occurrences[..later].last().filter(|occurrence| offset <= occurrence.span.end)
    }
}

struct Note {
    /// Its span is the stretch of text in which `words` are looked for.
    occurrence: Occurrence,
    words: Vec<String>,
}

/// What has been noted so far.
#[derive(Default)]
pub(crate) struct Notes {
    uses: Vec<Note>,
    index: Index,
}

fn words_of(name: &str) -> Vec<String> {
    name.split('_').filter(|word| !word.is_empty()).map(str::to_owned).collect()
}

fn unqualified(name: &str) -> &str {
    name.rsplit('.').next().unwrap_or(name)
}

impl Notes {
    fn mention(&mut self, span: Span, name: &str, category: Category, referent: Referent) {
        let occurrence = Occurrence { span, category, referents: smallvec![referent] };
        self.uses.push(Note { occurrence, words: words_of(name) });
    }

    fn declare(&mut self, name: c::Name<'_>, category: Category, referent: Referent) {
        if !name.word.is_underscore() {
            // The span of an as-pattern's name covers the pattern too.
            let span = Span { end: name.span.start + name.word.text.len() as u32, ..name.span };
            let declaration = Declaration { name: name.word.text.to_owned(), category, span, extent: span };
            self.index.declarations.entry(referent).or_insert(declaration);
            self.mention(span, name.word.text, category, referent);
        }
    }

    /// `code` is the text that was parsed.
    pub(crate) fn into_index(self, code: &str) -> Index {
        let Notes { mut uses, mut index } = self;
        let tokens: Vec<Token> = Lexer::tokens(code).collect();
        let text = |token: &Token| &code[token.span.start as usize..token.span.end as usize];
        // In the types of later fields, a field is a variable that is declared at the same place.
        let named = index.declarations.iter().filter(|(referent, _)| matches!(referent, Referent::Name(_)));
        let named: FxHashMap<Span, Referent> = named.map(|(&referent, found)| (found.span, referent)).collect();
        let mut claims: Vec<Option<Occurrence>> = vec![None; tokens.len()];
        uses.sort_by_key(|note| note.occurrence.span.end - note.occurrence.span.start);
        for Note { mut occurrence, words } in uses {
            if let Some(declared) = index.declarations.get(&occurrence.referents[0]) {
                if let Some(&name) = named.get(&declared.span) {
                    occurrence.referents[0] = name;
                }
                occurrence.category = index.declarations[&occurrence.referents[0]].category;
            }
            let first = tokens.partition_point(|token| token.span.start < occurrence.span.start);
            let within = tokens[first..].iter().take_while(|token| token.span.end <= occurrence.span.end);
            for (token, claim) in within.zip(&mut claims[first..]).filter(|(_, claim)| claim.is_none()) {
                let mut spelled = unqualified(text(token)).split('_').filter(|word| !word.is_empty());
                if matches!(token.kind, TokenKind::Name | TokenKind::QualifiedName)
                    && spelled.all(|word| words.iter().any(|known| known == word))
                {
                    *claim = Some(Occurrence { span: token.span, ..occurrence.clone() });
                }
            }
        }
        let mut is_fixity = false;
        for (token, claim) in tokens.iter().zip(&mut claims) {
            is_fixity &= !token.starts_line;
            is_fixity |= matches!(token.kind, TokenKind::Infix | TokenKind::InfixLeft | TokenKind::InfixRight);
            if is_fixity && token.kind == TokenKind::Name {
                *claim = nearest_declared(&index, text(token), token.span);
            }
        }
        index.occurrences = claims.into_iter().flatten().collect();
        index
    }
}

/// A fixity declaration may stand on either side of its name's declaration, so scope does not resolve it.
fn nearest_declared(index: &Index, name: &str, span: Span) -> Option<Occurrence> {
    let named = index.declarations.iter().filter(|(it, found)| matches!(it, Referent::Name(_)) && found.name == name);
    let (&referent, found) = named.min_by_key(|(_, found)| found.span.start.abs_diff(span.start))?;
    Some(Occurrence { span, category: found.category, referents: smallvec![referent] })
}

impl<'a> Resolver<'a, '_> {
    /// Unless an index was asked for, this test is all that a note costs.
    #[inline(always)]
    fn note(&self, write: impl FnOnce(&mut Notes)) {
        #[cold]
        #[inline(never)]
        fn out_of_line(notes: &RefCell<Notes>, write: impl FnOnce(&mut Notes)) {
            write(&mut notes.borrow_mut());
        }
        if let Some(notes) = &self.notes {
            out_of_line(notes, write);
        }
    }

    #[inline]
    pub(super) fn note_variable(&self, name: c::Name<'a>, var: VarId) {
        self.note(|notes| notes.declare(name, Category::Variable, Referent::Variable(var)));
    }

    #[inline]
    pub(super) fn note_definition(&self, name: c::Name<'a>, kind: Kind, qname: QName) {
        self.note(|notes| notes.declare(name, Category::of(kind), Referent::Name(qname)));
    }

    #[inline]
    pub(super) fn note_clause(&self, patterns: Span, body: Option<&c::Expr<'a>>) {
        self.note(|notes| notes.index.clauses.extend(body.map(|body| ClauseSpans { patterns, body: body.span })));
    }

    /// Notes that `name`, or its notation, stands within `span` for the targets, newest first.
    #[inline]
    pub(super) fn note_use(&self, span: Span, name: &dyn std::fmt::Display, targets: impl IntoIterator<Item = Target>) {
        self.note(|notes| {
            let mut words = words_of(unqualified(&name.to_string()));
            let mut occurrence = Occurrence { span, category: Category::Variable, referents: SmallVec::new() };
            for target in targets {
                let Target::Name(held, kind) = target else {
                    if let (Target::Var(var), true) = (target, occurrence.referents.is_empty()) {
                        occurrence.referents.push(Referent::Variable(var));
                    }
                    break;
                };
                let def = self.env.def(held);
                words.extend(def.notation.iter().flat_map(|notation| notation.words()).map(|word| word.text()));
                occurrence.category = Category::of(kind);
                if !occurrence.referents.contains(&Referent::Name(def.qname)) {
                    occurrence.referents.push(Referent::Name(def.qname));
                }
            }
            notes.uses.extend((!occurrence.referents.is_empty()).then_some(Note { occurrence, words }));
        });
    }

    /// Notes what a declaration that has just been resolved defines or opens.
    #[inline]
    pub(super) fn note_item(&self, item: &Item<'a>) {
        self.note(|notes| match item.kind {
            ItemKind::Signature { binder, .. } => self.note_part(notes, binder.name, item.span, None),
            ItemKind::Clauses(name, decls) => {
                let mut latest_with = None;
                for decl in decls {
                    let c::DeclKind::Clause(clause) = decl.kind else { continue };
                    self.note_part(notes, c::Name { span: clause.lhs.span, ..name }, decl.span, None);
                    let spans = clause.rhs.map(|body| ClauseSpans { patterns: clause.lhs.span, body: body.span });
                    notes.index.clauses.extend(spans);
                    notes.index.ellipses.extend(latest_with.map(|parent| (clause.lhs.span, parent)));
                    latest_with = if clause.with.is_empty() { latest_with } else { Some(clause.lhs.span) };
                }
            }
            ItemKind::TypeSignature(decl, form) => self.note_part(notes, decl.name, item.span, Some(form)),
            ItemKind::TypeBody { name, form, .. } => {
                self.note_part(notes, name, item.span, Some(form));
                if form == TypeForm::Record {
                    self.note_module(notes, name, item.span);
                }
            }
            ItemKind::Module(module) => {
                self.note_module(notes, c::Name { span: module.name.span, word: module.name.word }, item.span);
            }
            ItemKind::Use(used) => self.note_module_use(notes, used, item.span),
            _ => {}
        });
    }

    /// A signature, a clause or the body of a type, with the name somewhere in `name.span`.
    fn note_part(&self, notes: &mut Notes, name: c::Name<'a>, extent: Span, form: Option<TypeForm>) {
        let Some(Target::Name(held, kind)) = self.env.targets(name.word).next() else { return };
        let referent = Referent::Name(self.env.def(held).qname);
        notes.mention(name.span, name.word.text, Category::of(kind), referent);
        if let Some(declaration) = notes.index.declarations.get_mut(&referent) {
            declaration.extent = declaration.extent.to(extent);
            match form {
                Some(TypeForm::Data) => declaration.category = Category::Data,
                Some(TypeForm::Record) => declaration.category = Category::Record,
                None => {}
            }
        }
    }

    fn note_module(&self, notes: &mut Notes, name: c::Name<'a>, extent: Span) {
        let Some(module) = self.env.modules(&[], name.word).next() else { return };
        let referent = Referent::Module(module.section);
        notes.declare(name, Category::Module, referent);
        if let Some(declaration) = notes.index.declarations.get_mut(&referent) {
            declaration.extent = declaration.extent.to(extent);
        }
    }

    fn note_module_use(&self, notes: &mut Notes, used: &c::ModuleUse<'a>, extent: Span) {
        let source = match used.form {
            c::UseForm::Import => (self.request.imports)(&used.source.to_string()).map(|found| found.module.clone()),
            _ => self.module_named(&used.source).ok(),
        };
        let Some(source) = source else { return };
        let referent = |module: &ModuleEntry| module.data.map_or(Referent::Module(module.section), Referent::Name);
        notes.mention(used.source.span, used.source.word.text, Category::Module, referent(&source));
        match used.alias {
            Some(alias) if used.form == c::UseForm::Definition => self.note_module(notes, alias, extent),
            Some(alias) => notes.mention(alias.span, alias.word.text, Category::Module, referent(&source)),
            None => {}
        }
        let c::Directive { using, hiding, renaming, .. } = used.directive;
        let listed = using.unwrap_or(&[]).iter().chain(hiding).map(|listed| (listed, listed.name));
        let renamed = renaming.iter().flat_map(|pair| [(&pair.from, pair.from.name), (&pair.from, pair.to)]);
        for (listed, c::Name { span, word }) in listed.chain(renamed) {
            let symbol = listed.name.word.symbol;
            if let Some(item) = source.contents.names.named(symbol).next().filter(|_| !listed.is_module) {
                notes.mention(span, word.text, Category::of(item.entry.def.kind), Referent::Name(item.entry.def.qname));
            } else if let Some(inner) = source.contents.modules.named(symbol).next() {
                notes.mention(span, word.text, Category::Module, referent(&inner.module));
            }
        }
    }
}
