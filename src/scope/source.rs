//! A file as the type checker reads it: one block at a time, each resolved when it is asked for.

use std::sync::Arc;

use bumpalo::Bump;

use super::ast::{Decl, Header, NameInfo, QName};
use super::fixity::Fixities;
use super::item::{Item, ItemKind};
use super::module::Entered;
use super::namespace::Namespace;
use super::owners::Owners;
use super::reach::Reach;
use super::resolver::Resolver;
use super::snippets::{Reading, Snippet};
use super::{Index, Request, Resolved, Scopes};
use crate::diagnostic::Span;
use crate::syntax::concrete as c;

/// The next part of a file. A type or a body with a fault is [`ExprKind::Error`](super::ast::ExprKind::Error) in it.
#[derive(Clone, Copy)]
pub(crate) enum Step<'a> {
    /// The steps up to the matching `Leave` are the body of this module, which has the given span.
    Enter(Span, &'a Header<'a>),
    /// A mutual block or an `opaque` one, or a declaration that is in none.
    Block(&'a [Decl<'a>]),
    Leave,
}

/// A module whose body is being read.
struct Body<'a> {
    items: &'a [Item<'a>],
    outer_fixities: Fixities<'a>,
    /// Absent for the file's own module, which stays in scope.
    inner: Option<(&'a Item<'a>, Entered<'a>)>,
}

#[derive(Clone, Copy)]
enum Progress {
    Preamble,
    Header,
    Body,
}

pub(crate) struct Source<'a> {
    file: &'a c::File<'a>,
    resolver: Resolver<'a, 'a>,
    progress: Progress,
    /// Outermost first.
    open: Vec<Body<'a>>,
    /// How many problems [`Source::has_new_fault`] has seen.
    seen: usize,
    /// The start of the first step in which names may be missing from the scope.
    incomplete_from: Option<u32>,
    pub(crate) owners: Owners,
}

impl<'a> Source<'a> {
    pub(crate) fn new(file: &'a c::File<'a>, request: &'a Request<'a>, arena: &'a Bump) -> Source<'a> {
        let (resolver, owners) = (Resolver::new(file, request, arena), Owners::default());
        Source {
            file,
            resolver,
            progress: Progress::Preamble,
            open: Vec::new(),
            seen: 0,
            incomplete_from: None,
            owners,
        }
    }

    pub(crate) fn next_step(&mut self) -> Option<Step<'a>> {
        let (start, step) = match self.progress {
            Progress::Preamble => (0, self.preamble()?),
            Progress::Header => (self.file.span.start, self.header()),
            Progress::Body => self.body()?,
        };
        if self.resolver.env.is_incomplete {
            self.incomplete_from.get_or_insert(start);
        }
        Some(step)
    }

    fn preamble(&mut self) -> Option<Step<'a>> {
        self.progress = Progress::Body;
        let decls = self.resolver.preamble(self.file)?;
        self.progress = Progress::Header;
        Some(Step::Block(decls))
    }

    fn header(&mut self) -> Step<'a> {
        self.progress = Progress::Body;
        self.resolver.frame.exports = Some(Namespace::default());
        let &c::File { span, quantity, parameters, decls, .. } = self.file;
        let (header, items, outer_fixities) = self.resolver.open_body(span, quantity, parameters, decls);
        self.open.push(Body { items, outer_fixities, inner: None });
        Step::Enter(span, header)
    }

    /// With the offset at which it starts.
    fn body(&mut self) -> Option<(u32, Step<'a>)> {
        let Some((item, rest)) = self.open.last()?.items.split_first() else { return self.leave() };
        let mut decls = Vec::new();
        let step = match item.kind {
            ItemKind::Module(module) => {
                self.resolver.announce_instances(item.span, &mut decls);
                if decls.is_empty() {
                    self.open.last_mut()?.items = rest;
                    return Some((item.span.start, self.enter(item, module)));
                }
                Step::Block(self.resolver.slice(&decls))
            }
            _ => {
                self.open.last_mut()?.items = rest;
                self.resolver.items(std::slice::from_ref(item), &mut decls);
                Step::Block(self.resolver.slice(&decls))
            }
        };
        Some((item.span.start, step))
    }

    fn enter(&mut self, item: &'a Item<'a>, module: &'a c::Module<'a>) -> Step<'a> {
        let entered = self.resolver.enter_module(item.span, module);
        let (header, items, outer_fixities) =
            self.resolver.open_body(item.span, module.quantity, module.parameters, module.decls);
        self.open.push(Body { items, outer_fixities, inner: Some((item, entered)) });
        Step::Enter(item.span, header)
    }

    fn leave(&mut self) -> Option<(u32, Step<'a>)> {
        let Body { outer_fixities, inner, .. } = self.open.pop()?;
        self.resolver.fixities = outer_fixities;
        let Some((item, entered)) = inner else { return Some((self.file.span.end, Step::Leave)) };
        self.resolver.leave_module(entered, item.marks);
        self.resolver.note_item(item);
        Some((item.span.end, Step::Leave))
    }

    pub(crate) fn has_fault(&self) -> bool {
        self.resolver.has_failed_since(0)
    }

    /// Whether the rest is not worth typing for the sake of its errors: names are lost, or it may loop by a pragma
    /// that has been refused.
    pub(crate) fn is_spoilt(&self) -> bool {
        self.incomplete_from.is_some() || self.resolver.has_unsafe_pragma
    }

    /// Whether a fault has been found since this was last asked.
    pub(crate) fn has_new_fault(&mut self) -> bool {
        let seen = std::mem::replace(&mut self.seen, self.resolver.problems.len());
        self.resolver.has_failed_since(seen)
    }

    /// Resolves what has not been asked for.
    pub(crate) fn finish(mut self) -> Resolved {
        while self.next_step().is_some() {}
        self.resolver.finish(self.incomplete_from)
    }

    /// An index of `code`, which is the text of the file, and the scopes at its holes and at [`Scopes::END`].
    pub(crate) fn index(mut self, code: &str) -> (Index, Arc<Scopes>) {
        self.resolver.notes = Some(Default::default());
        while self.next_step().is_some() {}
        let scopes = self.scopes_here();
        (self.resolver.notes.take().unwrap_or_default().into_inner().into_index(code), scopes)
    }

    /// Absent for a name that the source so far does not declare.
    #[inline]
    pub(crate) fn name(&self, name: QName) -> Option<NameInfo> {
        self.resolver.names.get(name.index as usize).filter(|_| name.file == self.resolver.request.id).copied()
    }

    /// See [`c::File::catchalls`].
    pub(crate) fn catchalls(&self) -> &'a [(u32, Span)] {
        self.file.catchalls
    }

    /// The `@ω` on the name, module or λ that starts with this span.
    pub(crate) fn plenty_on(&self, owner: Span) -> Option<Span> {
        self.resolver.plenty.get(&owner.start).copied()
    }

    pub(crate) fn reach(&self) -> &Reach {
        &self.resolver.reach
    }

    pub(crate) fn reading(&self, snippet: &Snippet) -> Option<&Reading<'a>> {
        self.resolver.readings.iter().find(|reading| reading.snippet == *snippet)
    }

    /// The scopes at the holes so far.
    pub(crate) fn scopes(&self) -> Arc<Scopes> {
        self.resolver.scopes.clone()
    }

    /// The same, with the scope after the last step at [`Scopes::END`].
    pub(crate) fn scopes_here(&mut self) -> Arc<Scopes> {
        self.resolver.record_scope(Scopes::END);
        self.scopes()
    }
}
