//! Blocks of declarations: signatures, clauses, mutual and opaque blocks.

use std::sync::Arc;

use super::ast::*;
use super::fixity::Fixities;
use super::group::{BlockPragmas, Grouper};
use super::item::{Id, Item, ItemKind, Marks, Role};

use super::module::Place;
use super::namespace::Kind;
use super::resolver::{Declared, Opaque, Resolver};
use crate::diagnostic::{Class, Problem, Span, Warning};
use crate::stack::grow;
use crate::syntax::concrete as c;
use crate::syntax::lint::Lint;
use crate::syntax::symbol::Symbol;
use crate::term::attribute::NameSet;

impl<'a> Resolver<'a, '_> {
    pub(super) fn lint(&mut self) -> Lint<'_> {
        let is_local = self.block_pragmas == BlockPragmas::Ignored;
        Lint { warnings: &self.request.options.warnings, problems: &mut self.problems, is_local }
    }

    /// Runs `inner` on the grouped declarations, with their fixities in force.
    pub(super) fn with_block<T>(
        &mut self,
        decls: &'a [c::Decl<'a>],
        inner: impl FnOnce(&mut Self, &'a [Item<'a>]) -> T,
    ) -> T {
        let (items, outer) = self.group(decls);
        let result = grow(|| inner(self, items));
        self.fixities = outer;
        result
    }

    /// Groups the declarations and puts their fixities in force. Also returns those that were in force before.
    fn group(&mut self, decls: &'a [c::Decl<'a>]) -> (&'a [Item<'a>], Fixities<'a>) {
        self.lint().block(decls);
        let mut fixities = Fixities::new(self.env.words[0]);
        fixities.collect(decls, &mut self.problems);
        let before = self.problems.len();
        let (arena, options, block_pragmas) = (self.arena, self.request.options, self.block_pragmas);
        let (problems, lesser, has_unsafe_pragma) = (&mut self.problems, &mut Vec::new(), &mut self.has_unsafe_pragma);
        let items = Grouper { arena, options, block_pragmas, fixities: &fixities, problems, lesser, has_unsafe_pragma }
            .block(decls, Marks::default());
        if self.problems[before..].iter().any(|it| it.class == Class::Error) {
            self.mark_incomplete();
        }
        self.problems.append(lesser);
        (items, std::mem::replace(&mut self.fixities, fixities))
    }

    /// The same for the body of a module.
    pub(super) fn group_body(&mut self, decls: &'a [c::Decl<'a>]) -> (&'a [Item<'a>], Fixities<'a>) {
        if !self.skipped.is_empty() {
            self.mark_incomplete();
        }
        self.group(decls)
    }

    pub(super) fn declarations(&mut self, decls: &'a [c::Decl<'a>], out: &mut Vec<Decl<'a>>) {
        let (items, outer) = self.group_body(decls);
        grow(|| self.items(items, out));
        self.fixities = outer;
    }

    pub(super) fn items(&mut self, items: &'a [Item<'a>], out: &mut Vec<Decl<'a>>) {
        let was_abstract = self.is_abstract;
        for item in items {
            self.is_abstract = was_abstract || item.marks.is_abstract;
            // A run of imports is announced once, at its end.
            if !matches!(
                item.kind,
                ItemKind::Use(c::ModuleUse { form: c::UseForm::Import, args: [], by_instance: false, .. })
            ) {
                self.announce_instances(item.span, out);
            }
            // Only functions are opaque: a module or a type in the block is as if outside it.
            let is_exempt = !matches!(
                item.kind,
                ItemKind::Signature { .. }
                    | ItemKind::Clauses(..)
                    | ItemKind::Mutual(_)
                    | ItemKind::Opaque { .. }
                    | ItemKind::Unquote(_)
            );
            let suspended = self.opaque.take_if(|opaque| is_exempt && opaque.section == self.frame.section);
            self.item(item, out);
            self.note_item(item);
            if suspended.is_some() {
                self.opaque = suspended;
            }
        }
        self.is_abstract = was_abstract;
    }

    pub(super) fn announce_instances(&mut self, span: Span, out: &mut Vec<Decl<'a>>) {
        if let Some(instances) = self.changed_instances() {
            out.push(self.decl(span, DeclKind::Instances(instances)));
        }
    }

    pub(super) fn decl(&self, span: Span, kind: DeclKind<'a>) -> Decl<'a> {
        Decl { span, sealing: self.sealing(), kind }
    }

    fn item(&mut self, item: &'a Item<'a>, out: &mut Vec<Decl<'a>>) {
        let Item { span, marks, .. } = *item;
        if let ItemKind::Signature { binder: &c::Binder { name, .. }, .. }
        | ItemKind::Clauses(name, _)
        | ItemKind::TypeBody { name, .. } = item.kind
        {
            crate::limits::LAST_NAME.set(Some(name.span));
        }
        let kind = match item.kind {
            ItemKind::Signature { binder, overlap, .. } if marks.role == Role::Field => {
                self.field(span, binder, overlap, marks)
            }
            ItemKind::Signature { binder, ty, .. } => return self.signature(span, binder, ty, marks, out),
            ItemKind::Clauses(name, decls) => self.declared.remove(&Id::of(name)).map(|declared| {
                let outer = std::mem::replace(&mut self.is_private, declared.marks.is_private);
                let clauses = self.body_or_failure(span, |this| this.clauses(name.word, decls));
                self.is_private = outer;
                DeclKind::Clauses(self.env.def(declared.held).qname, clauses)
            }),
            ItemKind::Orphan(clause) => {
                let problem =
                    Problem::error("missing-signature", clause.lhs.span, "this clause has no type signature before it");
                self.report(
                    *problem.note("the clauses of a function must stand together, in the block of its signature"),
                );
                self.env.is_incomplete = true;
                None
            }
            ItemKind::TypeSignature(decl, form) => self.type_signature(decl, form, marks),
            ItemKind::TypeBody { name, form, parameters, body } => self.type_body(item, name, form, parameters, body),
            ItemKind::Mutual(items) => {
                let start = out.len();
                grow(|| self.items(items, out));
                let members = self.slice(&out[start..]);
                out.truncate(start);
                Some(DeclKind::Mutual(members, marks.checks))
            }
            ItemKind::Opaque { names, unfolding, items } => {
                return grow(|| self.opaque_block(span, names, unfolding, items, out));
            }
            ItemKind::Unquote(unquote) => return self.unquote(span, unquote, marks, out),
            ItemKind::AlsoUnquoted(_) => None,
            ItemKind::Synonym(synonym) => return self.synonym(span, synonym, marks),
            ItemKind::Module(module) => {
                let was_inside = self.opaque.as_mut().map(|it| std::mem::replace(&mut it.is_in_local_module, true));
                let module = self.module(span, module, marks);
                if let Some((opaque, was_inside)) = self.opaque.as_mut().zip(was_inside) {
                    opaque.is_in_local_module = was_inside;
                }
                Some(module)
            }
            ItemKind::Use(used) => {
                let application = self.use_module(span, used, Place::Module, marks);
                let application = self.reported(application);
                if application.is_none() {
                    self.mark_incomplete();
                }
                application.flatten().filter(|_| !self.is_abandoned(span)).map(DeclKind::Apply)
            }
            ItemKind::Pragma(pragma) => return self.pragma(span, pragma, marks, out),
        };
        out.extend(kind.map(|kind| self.decl(span, kind)));
    }

    fn signature(
        &mut self,
        span: Span,
        binder: &c::Binder<'a>,
        ty: Option<&'a c::Expr<'a>>,
        marks: Marks,
        out: &mut Vec<Decl<'a>>,
    ) {
        let scheme = match ty {
            Some(ty) => self.scheme(ty),
            None if self.opaque.as_ref().is_some_and(|opaque| !opaque.is_in_local_module) => {
                self.error("missing-signature", span, "the type of an opaque definition is never inferred");
                Scheme { variables: &[], ty: self.failed(span) }
            }
            None => Scheme { variables: &[], ty: self.alloc(Expr { span, kind: ExprKind::Underscore }) },
        };
        let (kind, scope_kind) = match marks.role {
            Role::Function if marks.is_macro => (SignatureKind::Macro, Kind::Defined),
            Role::Function | Role::Field => (SignatureKind::Function, Kind::Defined),
            Role::Postulate => (SignatureKind::Postulate, Kind::Defined),
            Role::Primitive => (SignatureKind::Primitive, Kind::Defined),
            Role::Variable => (SignatureKind::Variable(binder.hiding), Kind::Variable),
        };
        let is_instance = marks.is_instance && scope_kind == Kind::Defined;
        let held = self.define(binder.name, scope_kind, Marks { is_instance, ..marks }, None);
        let name = self.env.def(held).qname;
        let signature = Signature { name, kind, modality: binder.attributes.modality, scheme };
        out.push(self.decl(span, DeclKind::Signature(self.alloc(signature))));
        match marks.role {
            Role::Function => {
                let (generalized, parameters) = Default::default();
                let declared = Declared { held, marks, generalized, parameters };
                self.declared.insert(Id::of(binder.name), declared);
            }
            Role::Postulate => self.polarity(binder.name, name, out),
            _ => {}
        }
    }

    fn opaque_block(
        &mut self,
        span: Span,
        count: u32,
        unfolding: &'a [c::Decl<'a>],
        items: &'a [Item<'a>],
        out: &mut Vec<Decl<'a>>,
    ) {
        let first = self.names.len() as u32;
        let unused =
            NameInfo { name: Symbol::UNDERSCORE, module: self.frame.path, span, fixity: None, is_instance: false };
        self.names.resize((first + count) as usize, unused);
        // The names since the last block are not opaque. With them, a chain of blocks is one range.
        let own = [std::mem::replace(&mut self.opaque_end, first + count), first + count];
        let mut unfolds = own.map(|index| QName { file: self.request.id, index }).to_vec();
        unfolds.extend(self.opaque.iter().flat_map(|outer| &outer.shared[..]));
        for decl in unfolding {
            let c::DeclKind::Unfolding(paths) = decl.kind else { continue };
            for path in paths {
                let held = self.subject_of("unfolding", path, |_| true, Warning::UnfoldingWrongName);
                if let Some(held) = self.reported(held) {
                    match &self.env.def(held).unfolds {
                        Some(block) => unfolds.extend(block.iter()),
                        None => self.report(*Problem::warning(
                            Warning::UnfoldTransparentName,
                            path.span,
                            format!("`{path}` is not opaque"),
                        )),
                    }
                }
            }
        }
        let unfolds = NameSet::bounds_of_union(&unfolds);
        let block = Opaque {
            section: self.frame.section,
            unfolds: NameSet(self.slice(&unfolds)),
            shared: Arc::from(unfolds),
            reserved: first..first + count,
            is_in_local_module: false,
        };
        let outer = self.opaque.replace(block);
        self.items(items, out);
        self.opaque = outer;
    }
}
