//! Modules: the file's own, nested ones, `where` blocks, imports and applications.

use std::sync::Arc;

use super::ast::*;
use super::env::Mark;
use super::fixity::Fixities;
use super::group::BlockPragmas;
use super::implicit_imports;
use super::item::{Item, Marks};
use super::namespace::{ModuleEntry, Namespace, Submodule, Via};
use super::operators::Mode;
use super::resolver::{Frame, Resolver};
use crate::diagnostic::{Fallible, Problem, Span, Warning};
use crate::syntax::concrete as c;
use crate::syntax::symbol::Symbol;
use crate::syntax::words::Word;
use crate::term::modality::Quantity;

/// Where a module is opened or applied. A `let` exports nothing.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Place {
    Module,
    Let,
}

/// What a module's body has set aside.
pub(super) struct Entered<'a> {
    name: c::Name<'a>,
    is_free: bool,
    outer: Frame,
    mark: Mark,
    was_abstract: bool,
    extent: Span,
}

impl Frame {
    pub(super) fn into_module(self) -> ModuleEntry {
        ModuleEntry::new(self.section, Arc::new(self.exports.unwrap_or_default()))
    }
}

impl<'a> Resolver<'a, '_> {
    /// What precedes the file's header. Absent if the header is misplaced, so that nothing can be resolved.
    pub(super) fn preamble(&mut self, file: &c::File<'a>) -> Option<&'a [Decl<'a>]> {
        self.report_remarks(file.remarks);
        self.import_implicitly(file.span);
        let first_module =
            file.decls.iter().find_map(|decl| if let c::DeclKind::Module(it) = decl.kind { Some(it) } else { None });
        if file.span == Span::default()
            && first_module.is_some_and(|module| module.name.to_string() == self.request.name)
        {
            let message = "only `import`, `open` and module applications can precede the file's header";
            let culprit = file.decls.iter().find(|decl| !matches!(decl.kind, c::DeclKind::Use(_)));
            self.error("outside-module", culprit.map_or(file.span, |decl| decl.span), message);
            return None;
        }
        let mut decls = Vec::new();
        self.declarations(file.preamble, &mut decls);
        self.announce_instances(file.span, &mut decls);
        Some(self.slice(&decls))
    }

    fn import_implicitly(&mut self, span: Span) {
        let options = self.request.options;
        for &name in implicit_imports(self.request.name, options) {
            let Some(interface) = (self.request.imports)(name) else { continue };
            if name != "Agda.Primitive" {
                self.open_whole(span, &interface.module, Marks { is_private: true, ..Marks::default() });
            } else if options.import_sorts {
                let sorts = [Some("Set"), options.prop.then_some("Prop"), options.two_level.then_some("SSet")];
                for sort in sorts.into_iter().flatten().map(Symbol::new) {
                    for item in interface.module.contents.names.named(sort) {
                        self.env.bind_name(sort, item.entry.clone());
                    }
                }
                if let Some(agda) = self.env.word(Symbol::new("Agda")) {
                    self.env.bind_module(self.slice(&[agda]), Symbol::new("Primitive"), interface.module.clone());
                }
            }
        }
    }

    /// The frame of a module with this name, or of an anonymous one.
    pub(super) fn named_frame(&mut self, name: &Word<'a>) -> Frame {
        let (section, exports) = (self.fresh_section(), Some(Namespace::default()));
        let (named, path) = match name.is_underscore() {
            true => (self.frame.named, self.frame.path),
            false => (section, self.frame.path.dotted(name.text)),
        };
        Frame { section, named, path, exports, fields: None, quantity: self.frame.quantity }
    }

    /// Binds the current frame's parameters, and does with its declarations as [`Resolver::group_body`].
    pub(super) fn open_body(
        &mut self,
        span: Span,
        quantity: Quantity,
        parameters: &'a [c::Binding<'a>],
        body: &'a [c::Decl<'a>],
    ) -> (&'a Header<'a>, &'a [Item<'a>], Fixities<'a>) {
        self.frame.quantity = self.frame.quantity.max(quantity);
        self.refuse_tactics(parameters);
        let before = self.announced;
        let (parameters, _) = self.parameters(quantity, parameters, None);
        if self.announced != before {
            // A `let` among the parameters has announced instances; saying so again makes them outlast it.
            self.announced = None;
        }
        let (items, outer) = self.group_body(body);
        let span = Span { end: items.first().map_or(span.end, |first| first.span.start.max(span.start)), ..span };
        let first = items.iter().find_map(Item::first_name).map(|name| (self.frame.path, name));
        (self.alloc(Header { span, section: self.frame.section, parameters, first }), items, outer)
    }

    pub(super) fn module(&mut self, span: Span, module: &'a c::Module<'a>, marks: Marks) -> DeclKind<'a> {
        let entered = self.enter_module(span, module);
        let (header, items, outer) = self.open_body(span, module.quantity, module.parameters, module.decls);
        let mut decls = Vec::new();
        crate::stack::grow(|| self.items(items, &mut decls));
        self.fixities = outer;
        self.leave_module(entered, marks);
        DeclKind::Section(header, self.slice(&decls))
    }

    pub(super) fn enter_module(&mut self, span: Span, module: &'a c::Module<'a>) -> Entered<'a> {
        let name = c::Name { span: module.name.span, word: module.name.word };
        if !module.name.modules.is_empty() {
            self.error("misplaced-declaration", name.span, "only the module of a file can have a qualified name");
        }
        let is_free = self.module_name_is_free(name);
        let frame = self.named_frame(name.word);
        let (outer, mark) = (std::mem::replace(&mut self.frame, frame), self.env.mark());
        // `abstract` does not reach into a module.
        let was_abstract = std::mem::take(&mut self.is_abstract);
        Entered { name, is_free, outer, mark, was_abstract, extent: std::mem::replace(&mut self.extent, span) }
    }

    pub(super) fn leave_module(&mut self, entered: Entered<'a>, marks: Marks) {
        let Entered { name, is_free, outer, mark, was_abstract, extent } = entered;
        (self.is_abstract, self.extent) = (was_abstract, extent);
        self.env.restore(mark);
        let module = std::mem::replace(&mut self.frame, outer).into_module();
        if name.word.is_underscore() {
            self.open_whole(name.span, &module, marks);
        } else if is_free {
            self.define_module(name.word, module, Place::Module, marks);
        }
    }

    /// Resolves a `where` block and leaves it in scope.
    pub(super) fn where_block(&mut self, span: Span, local: &'a c::Where<'a>) -> &'a Where<'a> {
        let mut frame = self.named_frame(local.name.map_or(self.env.words[0], |name| name.word));
        frame.named = self.frame.named;
        frame.quantity = frame.quantity.max(local.quantity);
        frame.exports = frame.exports.filter(|_| local.name.is_some());
        let (section, outer) = (frame.section, std::mem::replace(&mut self.frame, frame));
        let mut decls = Vec::new();
        let outer_pragmas = std::mem::replace(&mut self.block_pragmas, BlockPragmas::Ignored);
        self.declarations(local.decls, &mut decls);
        self.block_pragmas = outer_pragmas;
        self.announce_instances(span, &mut decls);
        let frame = std::mem::replace(&mut self.frame, outer);
        self.where_modules
            .extend(local.name.filter(|_| !local.decls.is_empty()).map(|name| (name, frame.into_module())));
        self.alloc(Where {
            quantity: local.quantity,
            name: local.name.map(|name| name.span),
            section,
            decls: self.slice(&decls),
        })
    }

    /// Clashes are found here, since the clauses of one `with` do not see each other's modules.
    pub(super) fn bind_where_modules(&mut self, since: usize) {
        let marks = Marks { is_private: self.is_private, ..Marks::default() };
        for (name, module) in self.where_modules.split_off(since) {
            if name.word.is_underscore() {
                self.open_whole(name.span, &module, marks);
            } else if self.module_name_is_free(name) {
                self.define_module(name.word, module, Place::Module, marks);
            }
        }
    }

    /// Reports the name if a module in scope has it.
    pub(super) fn module_name_is_free(&mut self, name: c::Name<'a>) -> bool {
        let is_free = self.env.modules(&[], name.word).count() == 0;
        if !is_free {
            self.error("clashing-module", name.span, format!("a module `{}` is already in scope", name.word.text));
        }
        is_free
    }

    pub(super) fn define_module(&mut self, name: &Word<'a>, module: ModuleEntry, place: Place, marks: Marks) {
        if name.is_underscore() {
            return;
        }
        if let Some(exports) = self.frame.exports.as_mut().filter(|_| place == Place::Module && !marks.is_private) {
            exports.add_module(Submodule { symbol: name.symbol, module: module.clone() });
        }
        self.bind_module(&[], name.symbol, module);
    }

    pub(super) fn bind_module(&mut self, prefix: &'a [&'a Word<'a>], name: Symbol, module: ModuleEntry) {
        self.reach.add(self.frame.section, &module);
        if self.request.options.qualified_instances {
            self.env.reach_instances(&module);
        }
        self.env.bind_module(prefix, name, module);
    }

    /// A module as the imports so far show it.
    pub(super) fn as_imported(&self, module: &ModuleEntry) -> ModuleEntry {
        let (via, inner) = (module.via.clone(), module.inner.clone());
        ModuleEntry { contents: self.shown_contents(module).clone(), via, inner, ..*module }
    }

    #[inline]
    pub(super) fn shown_contents<'m>(&'m self, module: &'m ModuleEntry) -> &'m Arc<Namespace> {
        module.is_file.then(|| self.imported.get(&module.section.file)).flatten().unwrap_or(&module.contents)
    }

    fn import(&mut self, path: &c::Path<'a>) -> Fallible<ModuleEntry> {
        let mut name = String::with_capacity((path.span.end - path.span.start) as usize);
        path.modules.iter().for_each(|module| name.extend([module.text, "."]));
        name.push_str(path.word.text);
        let missing = || Problem::error("no-such-module", path.span, format!("the module `{name}` was not loaded"));
        let interface = (self.request.imports)(&name).ok_or_else(missing)?;
        self.ambient.absorb(&interface.ambient);
        if let Some(message) = &interface.warning {
            self.problems.push(*Problem::warning(Warning::UserWarning, path.span, message));
        }
        Ok(interface.module.clone())
    }

    /// `open`, `import` or `module N = …`. Gives the application, if it makes one.
    pub(super) fn use_module(
        &mut self,
        span: Span,
        used: &'a c::ModuleUse<'a>,
        place: Place,
        marks: Marks,
    ) -> Fallible<Option<&'a Application<'a>>> {
        let is_import = used.form == c::UseForm::Import;
        let (mut module, application) = self.module_of(span, used, place)?;
        let mark = self.env.mark();
        if let Some(place) = used.ignored_alias {
            self.report(*Problem::warning(
                Warning::IllformedAsClause,
                place,
                "only a plain name can follow `as`; this is ignored",
            ));
        }
        let alias = used.alias.filter(|alias| !alias.word.is_underscore());
        if is_import && application.is_some() && used.alias.is_none() && !used.open {
            if !self.request.options.tog {
                return Err(Problem::error("parse-error", span, "an `import` with arguments needs `open` or `as`"));
            }
            self.bind_module(&[], used.source.word.symbol, module.clone());
        }
        if !used.open && !used.directive.is_empty() {
            module = self.restricted(&module, &used.directive)?;
        }
        if module.is_file && is_import {
            self.show_import(&mut module);
        }
        match alias {
            Some(alias) if application.is_none() => self.bind_module(&[], alias.word.symbol, module.clone()),
            Some(alias) if self.module_name_is_free(alias) => {
                self.define_module(
                    alias.word,
                    module.clone(),
                    place,
                    Marks { is_private: marks.is_private || is_import, ..marks },
                );
            }
            None if is_import && application.is_none() && used.alias.is_none() => {
                self.bind_module(used.source.modules, used.source.word.symbol, module.clone());
            }
            _ => {}
        }
        if let Some(public) = used.directive.public.filter(|_| used.open && self.frame.quantity == Quantity::Erased) {
            return Err(Problem::error("misplaced-declaration", public, "an erased module cannot re-export names"));
        }
        if used.open {
            self.open(span, &module, &used.directive, used.directive.public.is_some() && place == Place::Module)?;
        }
        self.note_opening(span, used, place, mark);
        Ok(application)
    }

    /// Imports of one module add up: a directive can hide only what no other import shows.
    fn show_import(&mut self, shown: &mut ModuleEntry) {
        let file = shown.section.file;
        if let Some(earlier) = self.imported.get(&file).filter(|earlier| !Arc::ptr_eq(earlier, &shown.contents)) {
            let mut union = Namespace::default();
            for contents in [earlier, &shown.contents] {
                contents.names.all().for_each(|item| _ = union.add(item.into_owned()));
                contents.modules.all().for_each(|submodule| _ = union.add_module(submodule.into_owned()));
            }
            shown.contents = Arc::new(union);
        }
        self.imported.insert(file, shown.contents.clone());
    }

    /// The module that `M args` stands for, and the application that makes it.
    pub(super) fn module_of(
        &mut self,
        span: Span,
        used: &'a c::ModuleUse<'a>,
        place: Place,
    ) -> Fallible<(ModuleEntry, Option<&'a Application<'a>>)> {
        let source = |this: &mut Self| match used.form {
            c::UseForm::Import if !this.request.options.tog => this.import(&used.source),
            _ => this.module_named(&used.source),
        };
        if used.form != c::UseForm::Definition && used.args.is_empty() && !used.by_instance {
            return Ok((source(self)?, None));
        }
        let (source, parameters, args) = self.scoped(|this| {
            let parameters = this.bindings(used.parameters)?;
            Fallible::Ok((source(this)?, parameters, this.module_arguments(used)?))
        })?;
        let section = self.fresh_section();
        if place == Place::Let {
            self.let_sections.insert(section);
        }
        let name = ModuleName { section: source.section, via: source.via.steps(self.arena) };
        let application = Application {
            quantity: used.quantity,
            span,
            section,
            parameters,
            source: name,
            args,
            by_instance: used.by_instance,
            copies: self.copies(&source, used),
        };
        let step = Via::step(section, if used.by_instance { Hiding::Instance } else { Hiding::Visible });
        let module = ModuleEntry { inner: source.inner.then(&step), ..ModuleEntry::new(section, source.contents) };
        Ok((module, Some(self.alloc(application))))
    }

    /// The arguments are read as if a function stood before them.
    fn module_arguments(&mut self, used: &'a c::ModuleUse<'a>) -> Fallible<&'a [Arg<'a>]> {
        let head = c::Expr { span: used.source.span, kind: c::ExprKind::Underscore };
        let items = self.slice(&[&[head], used.args].concat());
        let (_, args) = self.parse_row_as(items, Mode::Arguments, |_, _| true)?.spine();
        let args = &*self.arena.alloc_slice_fill_iter(args.map(|arg| self.argument(arg)));
        match args.iter().find(|arg| matches!(arg.value.kind, ExprKind::PostfixProj(_))) {
            Some(projection) => Err(super::expr::invalid(projection.value.span, "a projection of a module")),
            None => Ok(args),
        }
    }
}
