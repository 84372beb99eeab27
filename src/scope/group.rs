//! Grouping a block's declarations: clauses to their signatures, keyword blocks flattened, pragmas attached.
//!
//! This depends on spelling alone, not on what is in scope.

use bumpalo::Bump;
use rustc_hash::{FxHashMap, FxHashSet};

use super::ast::{Checks, Hiding, Relevance, Termination};
use super::fixity::Fixities;
use super::heads::{Heads, Spelling};
use super::item::{Id, Item, ItemKind, Marks, Role, TypeForm};
use super::mutual;
use crate::diagnostic::{Problem, Span, Warning};
use crate::options::Options;
use crate::stack::grow;
use crate::syntax::attribute::Attributes;
use crate::syntax::concrete::*;

/// A `where` block or a record is checked for termination and positivity with its parent, so it has no say of its own.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum BlockPragmas {
    Count,
    Ignored,
}

pub(super) struct Grouper<'a, 'g> {
    pub(super) arena: &'a Bump,
    pub(super) options: &'g Options,
    pub(super) block_pragmas: BlockPragmas,
    pub(super) fixities: &'g Fixities<'a>,
    pub(super) problems: &'g mut Vec<Problem>,
    /// The faults by which no name is lost.
    pub(super) lesser: &'g mut Vec<Problem>,
    /// Set if `--safe` forbids a pragma.
    pub(super) has_unsafe_pragma: &'g mut bool,
}

/// The items of one block so far.
#[derive(Default)]
struct Run<'a> {
    items: Vec<Item<'a>>,
    /// The functions that wait for their clauses.
    waiting: Heads<'a>,
    waiting_types: FxHashMap<u32, (Name<'a>, TypeForm)>,
    /// An error has left it unclear which signatures are defined.
    is_confused: bool,
    /// Inside `interleaved mutual`, where a definition may be continued: all its functions, and its data types.
    interleaved: Option<(Heads<'a>, Heads<'a>)>,
}

impl<'a> Grouper<'a, '_> {
    /// The items of a module, `where` block, `let` or record, with every definition in a mutual block.
    pub(super) fn block(&mut self, decls: &'a [Decl<'a>], marks: Marks) -> &'a [Item<'a>] {
        let items = self.closed_run(decls, marks, Run::default());
        mutual::infer(self.arena, &items, self.problems)
    }

    fn closed_run(&mut self, decls: &'a [Decl<'a>], marks: Marks, mut run: Run<'a>) -> Vec<Item<'a>> {
        run.items.reserve(decls.len());
        self.extend(&mut run, decls, marks);
        // In the prototype's dialect, a function without clauses is a postulate.
        let is_excused = run.is_confused || (self.options.tog && run.waiting_types.is_empty());
        if !is_excused {
            self.report_waiting(&run, "has a signature but no definition");
        }
        // What stays undefined must not draw the rest of the block into its mutual block.
        let undefined: FxHashSet<Id> = run.waiting.names().map(Id::of).collect();
        for item in run.items.iter_mut().filter(|item| item.declares().is_some_and(|id| undefined.contains(&id))) {
            item.marks.role = Role::Postulate;
        }
        run.items
    }

    fn report_waiting(&mut self, run: &Run<'a>, complaint: &str) {
        for name in run.waiting.names().chain(run.waiting_types.values().map(|&(name, _)| name)) {
            self.lesser.push(*Problem::error(
                "missing-definition",
                name.span,
                format!("`{}` {complaint}", name.word.text),
            ));
        }
    }

    fn error(&mut self, code: &'static str, span: Span, message: impl Into<String>) {
        self.problems.push(*Problem::error(code, span, message));
    }

    fn extend(&mut self, run: &mut Run<'a>, mut decls: &'a [Decl<'a>], outer: Marks) {
        let mut marks = outer;
        while let Some(decl) = decls.first() {
            let mut taken = 1;
            // Agda does not carry the other pragmas past this one.
            if matches!(decl.kind, DeclKind::Pragma(pragma) if pragma.kind == PragmaKind::NonCovering) {
                marks = outer;
            }
            let item = move |kind| Item { span: decl.span, marks, kind };
            match decl.kind {
                DeclKind::Pragma(pragma)
                    if outer.role == Role::Function && self.attach(decl.span, pragma, &mut marks) =>
                {
                    decls = &decls[1..];
                    continue;
                }
                DeclKind::Signature(signature) => self.signature(run, decl.span, signature, marks),
                DeclKind::Clause(clause) if self.options.tog && is_empty_braces(clause) => {}
                DeclKind::Block(block @ (Block::Private | Block::Instance), inner) if marks.role.admits(block) => {
                    let marks = Marks { checks: outer.checks, no_universe_check: outer.no_universe_check, ..marks };
                    let is_instance = marks.is_instance || block == Block::Instance;
                    let is_private = marks.is_private || block == Block::Private;
                    grow(|| self.extend(run, inner, Marks { is_private, is_instance, ..marks }));
                }
                DeclKind::Pragma(pragma) if marks.role == Role::Postulate && may_stand_in_postulate(pragma) => {
                    run.items.push(item(ItemKind::Pragma(pragma)));
                }
                _ if marks.role != Role::Function => {
                    let message = format!("a `{}` block can hold only type signatures", marks.role.keyword());
                    self.error("wrong-block-content", decl.span, message);
                }
                DeclKind::Data(_)
                | DeclKind::Record(_)
                | DeclKind::Synonym(_)
                | DeclKind::Module(_)
                | DeclKind::Use(_)
                    if marks.is_macro =>
                {
                    self.error("wrong-block-content", decl.span, "a `macro` block can hold only functions");
                }
                DeclKind::Block(Block::Macro, inner) => {
                    grow(|| self.extend(run, inner, Marks { is_macro: true, ..marks }))
                }
                DeclKind::Unquote(unquote) => self.unquote(run, decl.span, unquote, marks),
                DeclKind::Clause(clause) => taken = self.clauses(run, clause, decls, marks),
                DeclKind::Data(data) => self.type_declaration(run, decl.span, data, TypeForm::Data, marks),
                DeclKind::Record(record) => self.type_declaration(run, decl.span, record, TypeForm::Record, marks),
                DeclKind::Block(block @ (Block::Mutual | Block::Interleaved), inner) => {
                    self.report_waiting(run, "must be defined before the `mutual` block that follows");
                    let interleaved = (block == Block::Interleaved).then(Default::default);
                    // Pragmas can stand before a plain `mutual` block only, and `NO_UNIVERSE_CHECK` before neither.
                    let checks =
                        if block == Block::Mutual { reaching(inner, marks.checks, outer.checks) } else { outer.checks };
                    let marks = Marks { checks, no_universe_check: false, ..marks };
                    let items = grow(|| self.closed_run(inner, marks, Run { interleaved, ..Run::default() }));
                    let items = match block {
                        Block::Interleaved => mutual::gather_interleaved(self.arena, items, self.problems),
                        _ => mutual::signatures_first(items, self.problems),
                    };
                    run.items.push(mutual::block(self.arena, decl.span, &items, self.problems));
                }
                DeclKind::Block(block, inner) => {
                    let marks = match block {
                        Block::Field => Marks { role: Role::Field, is_instance: false, ..outer },
                        Block::Postulate => Marks { role: Role::Postulate, ..outer },
                        Block::Primitive => Marks { role: Role::Primitive, is_instance: false, ..outer },
                        Block::Variable => Marks { role: Role::Variable, ..outer },
                        _ => Marks { is_abstract: true, ..outer },
                    };
                    grow(|| self.extend(run, inner, marks));
                }
                DeclKind::Opaque(names, inner) => {
                    self.report_waiting(run, "must be defined before the `opaque` block that follows");
                    let heading = inner.iter().take_while(|decl| matches!(decl.kind, DeclKind::Unfolding(_))).count();
                    let (unfolding, inner) = inner.split_at(heading);
                    let items = grow(|| self.block(inner, outer));
                    run.items.push(item(ItemKind::Opaque { names, unfolding, items }));
                }
                DeclKind::Unfolding(_) => {
                    self.error("misplaced-declaration", decl.span, "`unfolding` must come first in an `opaque` block");
                }
                DeclKind::RecordDirective(_) => {
                    self.error("misplaced-declaration", decl.span, "this can only stand at the start of a record");
                }
                DeclKind::Fixity(..) | DeclKind::Syntax(_) => {}
                DeclKind::Synonym(synonym) => run.items.push(item(ItemKind::Synonym(synonym))),
                DeclKind::Module(module) => run.items.push(item(ItemKind::Module(module))),
                DeclKind::Use(used) => run.items.push(item(ItemKind::Use(used))),
                DeclKind::Pragma(pragma) => run.items.push(item(ItemKind::Pragma(pragma))),
            }
            marks = outer;
            decls = &decls[taken..];
        }
    }

    /// Notes a pragma that is about the next declaration, and tells whether it is one.
    fn attach(&mut self, span: Span, pragma: &Pragma<'a>, marks: &mut Marks) -> bool {
        use PragmaKind::*;
        let is_ignored = self.block_pragmas == BlockPragmas::Ignored;
        if matches!(pragma.kind, Terminating | NonTerminating) && is_ignored && !self.options.safe {
            let message = "a termination pragma has no effect in a `where` block or a record";
            self.problems.push(*Problem::warning(Warning::IgnoredPragma, span, message));
            return true;
        }
        let attached =
            matches!(pragma.kind, Terminating | NonTerminating | NonCovering | NoPositivityCheck | NoUniverseCheck);
        if self.options.safe && (attached || matches!(pragma.kind, Polarity | Injective | Eta | Compile)) {
            self.lesser.push(*Problem::error(
                "unsafe",
                span,
                format!("`--safe` forbids the `{}` pragma", pragma.keyword),
            ));
            *self.has_unsafe_pragma = true;
        }
        let mut checks = Checks::default();
        match pragma.kind {
            Terminating => checks.termination = Termination::Terminating,
            NonTerminating => checks.termination = Termination::NonTerminating,
            NonCovering => checks.no_coverage = true,
            NoPositivityCheck => checks.no_positivity = !is_ignored,
            NoUniverseCheck => marks.no_universe_check = true,
            Measure => marks.has_measure = true,
            Catchall | Polarity => {}
            _ => return false,
        }
        marks.checks = mutual::combine(marks.checks, checks, span, self.problems);
        true
    }

    fn signature(&mut self, run: &mut Run<'a>, span: Span, signature: &'a Signature<'a>, marks: Marks) {
        if marks.role == Role::Postulate && self.options.safe {
            self.lesser.push(*Problem::error("unsafe", span, "`--safe` forbids postulates"));
        }
        for binder in signature.names {
            let name = binder.name;
            if binder.hiding != Hiding::Visible && !matches!(marks.role, Role::Field | Role::Variable) {
                self.error("parse-error", name.span, "only a field or a `variable` can be declared in braces");
            }
            if binder.attributes == Attributes::of_dots(Relevance::ShapeIrrelevant)
                && !matches!(marks.role, Role::Field | Role::Variable)
            {
                self.error("parse-error", name.span, "only a field or a `variable` can be declared with `..`");
            }
            if name.word.is_underscore() && !matches!(marks.role, Role::Function | Role::Postulate) {
                self.error("parse-error", name.span, format!("a `{}` needs a name", marks.role.keyword()));
            }
            if name.word.is_underscore() && binder.attributes.modality.relevance() != Relevance::Relevant {
                self.error("parse-error", name.span, "an irrelevant declaration needs a name");
            }
            if marks.role == Role::Function {
                let syntax = self.fixities.syntax(name.word);
                if !run.waiting.insert(name, syntax) {
                    let message = format!("`{}` already has a signature that waits for its definition", name.word.text);
                    self.error("clashing-definition", name.span, message);
                    run.is_confused = true;
                    continue;
                }
                if let Some((functions, _)) = run.interleaved.as_mut().filter(|_| !name.word.is_underscore()) {
                    functions.insert(name, syntax);
                }
            }
            let kind = ItemKind::Signature { binder, ty: Some(&signature.ty), overlap: signature.overlap };
            run.items.push(Item { span, marks: marks.for_function(), kind });
        }
    }

    /// Takes the clauses of one function from the front of `decls`, and tells how many.
    fn clauses(&mut self, run: &mut Run<'a>, first: &'a Clause<'a>, decls: &'a [Decl<'a>], marks: Marks) -> usize {
        let marks = marks.for_function();
        let spelling = Spelling::of(&first.lhs);
        let mut owners = run.waiting.matching(&spelling);
        if let Some((functions, _)) = run.interleaved.as_ref().filter(|_| owners.is_empty()) {
            owners = functions.matching(&spelling);
        }
        let (name, count) = match (&owners[..], first.lhs.without_parens().kind) {
            ([owner], _) if owner.name.word.is_underscore() => (owner.name, 1),
            ([owner], _) => {
                let belongs = |decl: &&Decl<'a>| match decl.kind {
                    DeclKind::Clause(clause) => owner.could_head(&clause.lhs),
                    kind => matches!(kind, DeclKind::Pragma(pragma) if pragma.kind == PragmaKind::Catchall),
                };
                (owner.name, 1 + decls[1..].iter().take_while(belongs).count())
            }
            ([], lhs @ (ExprKind::Name(_) | ExprKind::Underscore))
                if first.steps.is_empty() && first.with.is_empty() =>
            {
                let word = if let ExprKind::Name(word) = lhs { word } else { self.fixities.underscore };
                let binder = &*self.arena.alloc(Binder::plain(Name { span: first.lhs.span, word }));
                let kind = ItemKind::Signature { binder, ty: None, overlap: false };
                run.items.push(Item { span: first.lhs.span, marks, kind });
                (binder.name, 1)
            }
            ([], _) => {
                run.items.push(Item { span: decls[0].span, marks, kind: ItemKind::Orphan(first) });
                return 1;
            }
            (owners, _) => {
                let names: Vec<_> = owners.iter().map(|owner| format!("`{}`", owner.name.word.text)).collect();
                self.error("ambiguous-clause", first.lhs.span, format!("this could define {}", names.join(" or ")));
                run.is_confused = true;
                owners.iter().for_each(|owner| run.waiting.remove(owner.name));
                return 1;
            }
        };
        run.waiting.remove(name);
        let kind = ItemKind::Clauses(name, &decls[..count]);
        run.items.push(Item { span: decls[0].span.to(decls[count - 1].span), marks, kind });
        count
    }

    /// `unquoteDef` defines functions that wait, and so carries the names from their signatures.
    fn unquote(&mut self, run: &mut Run<'a>, span: Span, mut unquote: &'a Unquote<'a>, marks: Marks) {
        if unquote.form == UnquoteForm::Define {
            let mut names = Vec::new();
            for name in unquote.names {
                let Some(declared) = run.waiting.find(name.word) else {
                    run.is_confused = true;
                    let message = format!("`{}` has no signature that waits for its definition", name.word.text);
                    return self.error("missing-signature", name.span, message);
                };
                run.waiting.remove(declared);
                names.push(declared);
            }
            let others = names.iter().rev().skip(1);
            run.items.extend(others.map(|&name| Item { span, marks, kind: ItemKind::AlsoUnquoted(name) }));
            unquote = self.arena.alloc(Unquote { names: self.arena.alloc_slice_copy(&names), ..*unquote });
        }
        run.items.push(Item { span, marks, kind: ItemKind::Unquote(unquote) });
    }

    fn type_declaration(
        &mut self,
        run: &mut Run<'a>,
        span: Span,
        decl: &'a TypeDecl<'a>,
        form: TypeForm,
        marks: Marks,
    ) {
        let (name, marks) = (decl.name, marks.for_type());
        if name.word.is_underscore() {
            return match (&run.interleaved, decl) {
                (Some(_), TypeDecl { parameters: [], ty: None, body: Some(body), .. }) => {
                    self.constructors(run, body, marks)
                }
                (None, TypeDecl { parameters: [], ty: None, .. }) => {
                    let message = "`data _ where` has no effect outside an `interleaved mutual` block";
                    self.problems.push(*Problem::warning(Warning::InvalidConstructorBlock, span, message));
                }
                _ => self.error("parse-error", name.span, "a type needs a name"),
            };
        }
        let mut declared = name;
        if let Some(ty) = decl.ty {
            if run.waiting_types.contains_key(&name.word.index) {
                run.is_confused = true;
                let problem = Problem::error(
                    "clashing-definition",
                    name.span,
                    format!("`{}` already has a signature", name.word.text),
                );
                return self.problems.push(*problem.note("leave the types out of its definition"));
            }
            let span = Span { end: ty.span.end, ..span };
            run.items.push(Item { span, marks, kind: ItemKind::TypeSignature(decl, form) });
            if decl.body.is_none() {
                run.waiting_types.insert(name.word.index, (name, form));
            }
            if let Some((_, types)) = run.interleaved.as_mut().filter(|_| form == TypeForm::Data) {
                types.insert(name, self.fixities.syntax(name.word));
            }
        } else {
            let continued = || Some((run.interleaved.as_ref()?.1.find(name.word)?, TypeForm::Data));
            match run.waiting_types.remove(&name.word.index).or_else(continued) {
                Some((signature, declared_form)) if declared_form == form => declared = signature,
                Some(_) => {
                    let message = format!("`{}` was declared as another kind of type", name.word.text);
                    return self.error("wrong-definition", span, message);
                }
                None => {
                    let message = format!("`{}` has no signature in this block", name.word.text);
                    return self.error("missing-signature", span, message);
                }
            }
        }
        if let Some(body) = decl.body {
            let is_anew = decl.ty.is_none() && (run.interleaved.is_none() || form == TypeForm::Record);
            let parameters = is_anew.then_some(decl.parameters);
            let kind = ItemKind::TypeBody { name: declared, form, parameters, body };
            run.items.push(Item { span, marks, kind });
        }
    }

    /// The constructors of `data _ where`, each for the type that it ends in.
    fn constructors(&mut self, run: &mut Run<'a>, body: &'a [Decl<'a>], marks: Marks) {
        for decl in body {
            let target = constructor_type(decl).map(|ty| Spelling::of(result_type(ty)));
            let types = run.interleaved.as_ref().zip(target).map(|((_, types), target)| types.matching(&target));
            let [owner] = types.unwrap_or_default()[..] else {
                self.error(
                    "missing-signature",
                    decl.span,
                    "this is not a constructor of exactly one data type of the block",
                );
                continue;
            };
            run.waiting_types.remove(&owner.name.word.index);
            let (form, body) = (TypeForm::Data, std::slice::from_ref(decl));
            let kind = ItemKind::TypeBody { name: owner.name, form, parameters: None, body };
            run.items.push(Item { span: decl.span, marks, kind });
        }
    }
}

/// The `{}` of the prototype's `where {}`.
pub(super) fn is_empty_braces(clause: &Clause<'_>) -> bool {
    matches!(clause.lhs.kind, ExprKind::Braced(Hiding::Hidden, None, Expr { kind: ExprKind::Absurd, .. }))
}

/// Pragmas before a `mutual` block count only if it holds, outside any other kind of block, what they are about.
fn reaching(decls: &[Decl<'_>], marked: Checks, unmarked: Checks) -> Checks {
    fn holds(decls: &[Decl<'_>], is_wanted: fn(&DeclKind<'_>) -> bool) -> bool {
        decls.iter().any(|decl| match decl.kind {
            DeclKind::Block(Block::Mutual, inner) => grow(|| holds(inner, is_wanted)),
            _ => is_wanted(&decl.kind),
        })
    }
    let checks = |is_wanted| if holds(decls, is_wanted) { marked } else { unmarked };
    Checks {
        no_positivity: checks(|kind| matches!(kind, DeclKind::Data(_) | DeclKind::Record(_))).no_positivity,
        ..checks(|kind| matches!(kind, DeclKind::Signature(_) | DeclKind::Clause(_)))
    }
}

fn may_stand_in_postulate(pragma: &Pragma<'_>) -> bool {
    use PragmaKind::*;
    matches!(pragma.kind, Overlappable | Overlapping | Overlaps | Incoherent | Rewrite)
}

fn constructor_type<'a>(mut decl: &'a Decl<'a>) -> Option<&'a Expr<'a>> {
    while let DeclKind::Block(Block::Instance, [first, ..]) = decl.kind {
        decl = first;
    }
    if let DeclKind::Signature(signature) = decl.kind { Some(&signature.ty) } else { None }
}

fn result_type<'a>(mut ty: &'a Expr<'a>) -> &'a Expr<'a> {
    loop {
        ty = match ty.kind {
            ExprKind::Pi(Abstraction { body, .. }) | ExprKind::Let(LetIn { body, .. }) => body,
            ExprKind::Arrow([_, body]) | ExprKind::Paren(body) => body,
            _ => return ty,
        };
    }
}
