//! Data and record declarations.

use std::sync::Arc;

use rustc_hash::FxHashSet;

use super::ast::*;
use super::env::Held;
use super::group::{BlockPragmas, is_empty_braces};
use super::item::{Id, Item, ItemKind, Marks, TypeForm};
use super::module::Place;
use super::namespace::{self, Kind, ModuleEntry, Namespace};
use super::resolver::{Declared, Resolver};
use crate::diagnostic::{Fallible, Problem, Span, Warning};
use crate::stack::grow;
use crate::syntax::concrete as c;

use crate::term::modality::Modality;

/// What a record says of itself before its fields.
#[derive(Default)]
struct Directives<'a> {
    constructor: Option<(c::Name<'a>, Marks)>,
    induction: Option<Induction>,
    eta: Option<bool>,
    pattern: Option<()>,
}

/// Fills an empty slot, and tells whether it was empty.
fn set_once<T>(slot: &mut Option<T>, value: T) -> bool {
    let was_empty = slot.is_none();
    slot.get_or_insert(value);
    was_empty
}

fn bad_parameter(span: Span, message: &str) -> Box<Problem> {
    Problem::error("bad-parameter", span, message)
}

/// A type's parameters are plain variables.
fn check_parameters(bindings: &[c::Binding<'_>]) -> Fallible<()> {
    for binding in bindings {
        let binders = match *binding {
            c::Binding::Typed(binders, _) => binders,
            c::Binding::Untyped(binder) => std::slice::from_ref(binder),
            c::Binding::Let(span, _) => {
                return Err(bad_parameter(span, "the parameters of a type cannot have `let` or `open`"));
            }
        };
        if let Some(pattern) = binders.iter().find_map(|binder| binder.pattern) {
            return Err(bad_parameter(pattern.span, "a parameter of a type cannot be a pattern"));
        }
    }
    Ok(())
}

impl<'a> Resolver<'a, '_> {
    pub(super) fn type_signature(
        &mut self,
        decl: &'a c::TypeDecl<'a>,
        form: TypeForm,
        marks: Marks,
    ) -> Option<DeclKind<'a>> {
        self.reported(check_parameters(decl.parameters));
        let (parameters, scheme, [bound, generalized], shadowed) = self.scoped(|this| {
            let (parameters, saved) =
                this.parameters(decl.quantity, decl.parameters, decl.ty.filter(|_| form == TypeForm::Record));
            Some((parameters, this.scheme(decl.ty?), saved, this.env.is_var(decl.name.word).then_some(decl.name)))
        })?;
        self.refuse_parameter_name(shadowed);
        let held = self.define(decl.name, Kind::Defined, marks, None);
        let name = self.env.def(held).qname;
        let declared = Declared { held, marks, generalized, parameters: bound };
        self.declared.insert(Id::of(decl.name), declared);
        Some(DeclKind::TypeSignature(self.alloc(TypeSignature { name, parameters, scheme })))
    }

    /// Reports a name that a variable shadows inside its type. Defining it reports a variable from further out.
    fn refuse_parameter_name(&mut self, shadowed: Option<c::Name<'a>>) {
        if let Some(name) = shadowed.filter(|name| !self.env.is_var(name.word)) {
            self.error("clashing-definition", name.span, format!("`{}` is a parameter of the type", name.word.text));
        }
    }

    pub(super) fn type_body(
        &mut self,
        item: &Item<'a>,
        name: c::Name<'a>,
        form: TypeForm,
        anew: Option<&'a [c::Binding<'a>]>,
        body: &'a [c::Decl<'a>],
    ) -> Option<DeclKind<'a>> {
        let Declared { held, marks: declared, generalized, parameters } = self.declared.remove(&Id::of(name))?;
        let qname = self.env.def(held).qname;
        let is_free = self.module_name_is_free(name);
        let outside = self.env.mark();
        let parameters = match anew {
            Some(bindings) => Rebinding::Anew(self.parameters_anew(bindings)),
            None => {
                self.env.replay(parameters);
                // A definition that stands apart from its signature generalises the variables anew.
                if item.span.start <= name.span.start {
                    self.env.replay(generalized);
                }
                Rebinding::Same
            }
        };
        let no_universe_check = declared.no_universe_check || item.marks.no_universe_check;
        let marks = Marks { is_private: declared.is_private, no_universe_check, ..item.marks };
        // The constructors of an abstract type have no name outside the module, nor a qualified one inside it.
        let of_constructors = Marks { is_private: marks.is_private || self.is_abstract, ..marks };
        let (kind, module) = match form {
            TypeForm::Data => {
                let (mut constructors, mut contents) = (Vec::new(), Arc::default());
                self.constructors(name, body, of_constructors, &mut constructors, &mut contents);
                self.env.restore(outside);
                for item in contents.names.all() {
                    self.env.bind_name(item.symbol, item.entry.clone());
                }
                let (constructors, contents) =
                    (self.slice(&constructors), if self.is_abstract { Arc::default() } else { contents });
                let data = self.alloc(Data { name: qname, parameters, constructors, no_universe_check });
                (
                    DeclKind::Data(data),
                    ModuleEntry { data: Some(qname), ..ModuleEntry::new(self.frame.section, contents) },
                )
            }
            TypeForm::Record => {
                let (directives, body) = self.directives(body, of_constructors);
                let unfinished =
                    ModuleEntry { data: Some(qname), ..ModuleEntry::new(self.frame.section, Arc::default()) };
                self.reach.add(self.frame.section, &unfinished);
                let (telescope, decls, fields, module) = self.within(item.span, |this| this.record_body(name, body));
                let shadowed = directives.constructor.map(|it| it.0).filter(|it| self.env.is_var(it.word));
                self.env.restore(outside);
                self.refuse_parameter_name(shadowed);
                let constructor = match directives.constructor {
                    Some((constructor, marks)) => self.define_qname(constructor, Kind::Constructor, marks),
                    None => self.fresh_name(name.word.symbol.dotted("constructor"), name.span, None),
                };
                self.env.def(held).constructor.get_or_init(|| constructor);
                let record = Record {
                    name: qname,
                    parameters,
                    constructor,
                    has_named_constructor: directives.constructor.is_some(),
                    induction: directives.induction,
                    eta: directives.eta,
                    pattern: directives.pattern.is_some(),
                    no_universe_check,
                    telescope,
                    fields,
                    section: module.section,
                    decls,
                };
                if self.request.options.tog {
                    self.open_whole(item.span, &module, marks);
                }
                (DeclKind::Record(self.alloc(record)), ModuleEntry { data: Some(qname), ..module })
            }
        };
        if is_free {
            self.define_module(name.word, module, Place::Module, marks);
        }
        Some(kind)
    }

    fn parameters_anew(&mut self, bindings: &'a [c::Binding<'a>]) -> &'a [Binding<'a>] {
        self.reported(check_parameters(bindings));
        for binding in bindings.iter().filter(|_| !self.request.options.tog) {
            let (binder, message) = match binding {
                c::Binding::Typed(binders, _) => {
                    (&binders[0], "the type of this parameter belongs in the signature only")
                }
                c::Binding::Untyped(binder) if binder.attributes.modality != Modality::PLAIN => {
                    (*binder, "the modality of this parameter belongs in the signature only")
                }
                _ => continue,
            };
            self.report(*bad_parameter(binder.name.span, message));
        }
        let bindings = self.bindings(bindings);
        self.reported(bindings).unwrap_or(&[])
    }

    fn constructors(
        &mut self,
        data: c::Name<'a>,
        decls: &'a [c::Decl<'a>],
        marks: Marks,
        constructors: &mut Vec<Constructor<'a>>,
        contents: &mut Arc<Namespace>,
    ) {
        for decl in decls {
            let signature = match decl.kind {
                c::DeclKind::Signature(signature) => signature,
                c::DeclKind::Block(c::Block::Instance, inner) => {
                    grow(|| {
                        self.constructors(data, inner, Marks { is_instance: true, ..marks }, constructors, contents)
                    });
                    continue;
                }
                c::DeclKind::Clause(clause) if self.request.options.tog && is_empty_braces(clause) => continue,
                _ => {
                    self.error(
                        "wrong-block-content",
                        decl.span,
                        "a data type can hold only the signatures of its constructors",
                    );
                    self.mark_incomplete();
                    continue;
                }
            };
            for &c::Binder { name, hiding, attributes, .. } in signature.names {
                if hiding != Hiding::Visible {
                    self.error("wrong-block-content", name.span, "a constructor cannot be hidden");
                }
                let quantity = self.constructor_quantity(name.span, attributes.modality);
                if !name.word.is_underscore() && contents.names.has(name.word.symbol) {
                    let message = format!("`{}` has two constructors named `{}`", data.word.text, name.word.text);
                    self.error("clashing-definition", name.span, message);
                    continue;
                }
                // The constructors so far can be qualified by the type's module.
                let scheme = self.scoped(|this| {
                    this.env.bind_module(&[], data.word.symbol, ModuleEntry::new(this.frame.section, contents.clone()));
                    this.scheme(&signature.ty)
                });
                let held = self.define(name, Kind::Constructor, marks, None);
                Arc::make_mut(contents).declare(namespace::Item::new(name.word.symbol, self.env.entry(held).clone()));
                self.place_in_type(held, data);
                constructors.push(Constructor { quantity, span: decl.span, name: self.env.def(held).qname, scheme });
            }
        }
    }

    /// The full name of a constructor goes through its data type's module.
    pub(super) fn place_in_type(&mut self, constructor: Held, data: c::Name<'a>) {
        let index = self.env.def(constructor).qname.index as usize;
        self.names[index].module = self.frame.path.dotted(data.word.text);
    }

    /// Splits the directives off the start of a record.
    fn directives(&mut self, mut body: &'a [c::Decl<'a>], marks: Marks) -> (Directives<'a>, &'a [c::Decl<'a>]) {
        use c::{DeclKind::RecordDirective, RecordDirective::*};
        let mut directives = Directives::default();
        while let Some((decl, rest)) = body.split_first() {
            let is_new = match decl.kind {
                RecordDirective(Constructor(name)) => set_once(&mut directives.constructor, (name, marks)),
                c::DeclKind::Block(c::Block::Instance, &[c::Decl { kind: RecordDirective(Constructor(name)), .. }]) => {
                    set_once(&mut directives.constructor, (name, Marks { is_instance: true, ..marks }))
                }
                RecordDirective(Induction(induction)) => set_once(&mut directives.induction, induction),
                RecordDirective(Eta(eta)) => set_once(&mut directives.eta, eta),
                RecordDirective(Pattern) => set_once(&mut directives.pattern, ()),
                _ => break,
            };
            if !is_new {
                self.report(*Problem::warning(
                    Warning::DuplicateRecordDirective,
                    decl.span,
                    "the record already has a directive of this kind",
                ));
            }
            body = rest;
        }
        (directives, body)
    }

    /// The constructor's telescope, the module's declarations, the fields and the module.
    fn record_body(
        &mut self,
        name: c::Name<'a>,
        body: &'a [c::Decl<'a>],
    ) -> (&'a [Binding<'a>], &'a [Decl<'a>], &'a [Field], ModuleEntry) {
        let mut frame = self.named_frame(name.word);
        frame.fields = Some(Vec::new());
        let outer = std::mem::replace(&mut self.frame, frame);
        let outer_pragmas = std::mem::replace(&mut self.block_pragmas, BlockPragmas::Ignored);
        let mut decls = Vec::new();
        let telescope = self.with_block(body, |this, items| {
            let telescope = this.scoped(|this| this.field_telescope(items));
            // `abstract` seals the record, but not the definitions of its module.
            let was_abstract = std::mem::take(&mut this.is_abstract);
            this.items(items, &mut decls);
            this.is_abstract = was_abstract;
            telescope
        });
        self.block_pragmas = outer_pragmas;
        let frame = std::mem::replace(&mut self.frame, outer);
        let fields = self.slice(frame.fields.as_deref().unwrap_or(&[]));
        (telescope, self.slice(&decls), fields, frame.into_module())
    }

    fn field_telescope(&mut self, items: &'a [Item<'a>]) -> &'a [Binding<'a>] {
        let has_field = |item: &Item<'_>| match item.kind {
            ItemKind::Mutual(inner) | ItemKind::Opaque { items: inner, .. } => inner.iter().any(Item::is_field),
            _ => item.is_field(),
        };
        let mut telescope = Vec::new();
        let mut seen = FxHashSet::default();
        for item in &items[..items.iter().rposition(has_field).map_or(0, |last| last + 1)] {
            if let ItemKind::Signature { binder, ty: Some(ty), .. } = item.kind
                && item.is_field()
            {
                let (word, ty) = (binder.name.word, self.generalized_type(ty));
                if !word.is_underscore() && !seen.insert(word.index) {
                    self.error(
                        "clashing-definition",
                        binder.name.span,
                        format!("the record has two fields named `{}`", word.text),
                    );
                }
                let mut binder = self.binder(binder);
                binder.attributes.modality = self.field_modality(binder.span, binder.attributes.modality);
                self.env.bind_var(word, binder.var, self.declared_form(word));
                telescope.push(Binding::Vars(self.slice(&[binder]), Some(ty)));
                continue;
            }
            let mut lets = Vec::new();
            let result = match item.kind {
                ItemKind::Signature { .. } => {
                    Err(Problem::error("bad-let", item.span, "a postulate cannot precede a record's last field"))
                }
                _ => self.let_item(item, &mut lets),
            };
            self.env.is_incomplete |= self.reported(result).is_none();
            if !lets.is_empty() {
                telescope.push(Binding::Let(self.slice(&lets)));
            }
        }
        self.slice(&telescope)
    }

    /// A field as its record's module declares it.
    pub(super) fn field(
        &mut self,
        span: Span,
        binder: &c::Binder<'a>,
        overlap: bool,
        marks: Marks,
    ) -> Option<DeclKind<'a>> {
        if marks.is_private {
            self.error("misplaced-declaration", span, "a field cannot be private");
        }
        let name = self.define_qname(binder.name, Kind::Field, marks);
        match &mut self.frame.fields {
            Some(fields) => fields.push(Field { name, overlap }),
            None => self.error("misplaced-declaration", span, "a field can only be declared directly in a record"),
        }
        Some(DeclKind::Field)
    }
}
