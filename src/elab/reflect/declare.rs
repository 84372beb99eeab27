//! The definitions that macros make. They join the open mutual block, and are checked with it.

use super::run::{Ending, Run};
use super::unquote::Unquoter;
use super::{Mode, Ran, Stop};
use crate::diagnostic::Fallible;
use crate::elab::clauses::function;
use crate::elab::decl::data::{self, Head};
use crate::elab::{Elab, Env, Undefined};
use crate::kernel::builtin::reflection::type_named;
use crate::scope::ast::{self, ExprKind, Scheme};
use crate::term::definition::{Function, Kind, Progress, Seal};
use crate::term::modality::{Hiding, Quantity};
use crate::term::name::QName;
use crate::term::reflected::{QuotedName, Reflected as R};
use crate::term::symbol::Symbol;
use crate::term::{Def, Term};
use crate::unify::Unifier;

/// A function or a data type that a running macro has declared, or is to define.
#[derive(Clone, Copy)]
pub(super) struct Open<'a> {
    pub(super) def: Def,
    /// For a data type.
    head: Option<Head<'a>>,
    /// How many macros were running.
    depth: u32,
    pub(super) is_defined: bool,
}

impl<'a> Elab<'a> {
    /// `unquoteDecl` or `unquoteDef`.
    pub(crate) fn unquote_declaration(&mut self, env: &Env<'a>, declared: &'a ast::Unquote<'a>) -> Fallible<()> {
        let (ty, first_meta) = (type_named(&mut self.site(), "Tc Unit")?, self.solver.meta_count());
        let computation = self.check(&self.in_type(env), &declared.computation, ty);
        self.solve_pending(first_meta);
        match self.run_computation(env, computation, declared.names) {
            Ending::Done if declared.is_data => {
                let owner = |name: &QName| self.sig().lookup(*name).constructor().map(|constructor| constructor.owner);
                if declared.names[1..].iter().any(|name| owner(name) != Some(declared.names[0])) {
                    return Err(
                        self.error("bad-reflection", "the macro does not make each of these a constructor of the type")
                    );
                }
            }
            Ending::Done | Ending::Failed => {}
            Ending::Blocked(_) => self.report(self.error("unsolved-meta", "this computation waits for a meta")),
        }
        Ok(())
    }

    /// Lets the macro that is starting define those of the names that have signatures.
    pub(super) fn open_named(&mut self, env: &Env<'a>, named: &[QName]) {
        for &name in named {
            let def = self.eval().sig.handle(name);
            let definition = self.sig().get(def);
            let is_open = definition.function().is_some_and(|function| function.progress == Progress::Open);
            if is_open && definition.context_len == env.context.len() {
                self.reseal(def);
                self.reflection.open.push(Open { def, head: None, depth: self.reflection.depth, is_defined: false });
            }
        }
    }

    pub(super) fn fresh_literal(&mut self, text: Term) -> Ran<'a, Term> {
        let name = Symbol::new(self.read_text(text)?);
        let mut modules = self.block.members.iter().rev().map(|member| self.sig().get(member.def).module);
        let module = modules.find(|&module| module != Symbol::UNDERSCORE).unwrap_or(Symbol::UNDERSCORE);
        let def = self.eval().sig.fresh_name();
        self.reflection.spellings.insert(def, (module, name));
        Ok(self.name_literal(def, &[]))
    }

    /// Gives a new definition the spelling of its literal. No `unfolding` can name a made-up one, so it is not opaque.
    fn christen(&mut self, name: &QuotedName, is_instance: bool) {
        let (def, is_made_up) = (self.eval().sig.handle(name.def), self.is_made_up(name.def));
        let seal = self.view().sealing().abstract_in.map_or(Seal::Open, Seal::Abstract);
        self.eval().sig.update(def, |definition| {
            (definition.module, definition.name, definition.is_no_instance) = (name.module, name.name, !is_instance);
            definition.seal = if is_made_up { seal } else { definition.seal };
        });
    }
}

impl<'a> Run<'_, 'a> {
    /// Definitions are made where the macro was called. They are for run time even if that is in a type.
    fn at_home(&self, mode: &Mode<'a>) -> Mode<'a> {
        Mode { env: self.home.declaring(Quantity::Plenty), own: self.history.declared, ..*mode }
    }

    /// A name that the macro may declare: one that its declaration lists, or a made-up one.
    fn claim(&mut self, name: Term) -> Ran<'a, &'a QuotedName> {
        let elab = &mut *self.elab;
        let name = elab.read_name(name)?;

        let def = elab.eval().sig.handle(name.def);
        if !elab.sig().is_missing(def) || self.history.declared.contains(&name.def) {
            return Err(elab.error("clashing-definition", format!("`{}` is already declared", name.name)).into());
        }
        if !elab.is_made_up(name.def) && !self.named.contains(&name.def) {
            return Err(elab
                .error("bad-reflection", format!("`{}` is not for this macro to declare", name.name))
                .into());
        }
        self.history.declared = elab.arena.alloc_slice_copy(&[self.history.declared, &[name.def]].concat());
        self.history.is_dirty = true;
        Ok(name)
    }

    fn open(&mut self, def: Def, head: Option<Head<'a>>) {
        let depth = self.elab.reflection.depth;
        self.elab.reflection.open.push(Open { def, head, depth, is_defined: false });
    }

    /// Takes a name of this macro's that waits for its definition.
    fn take_open(&mut self, name: Term, what: &str, is_fit: fn(&Open<'a>) -> bool) -> Ran<'a, Open<'a>> {
        let (name, state) = (self.elab.read_name(name)?, self.elab.reflection.depth);
        let def = self.elab.eval().sig.handle(name.def);
        let mut all = self.elab.reflection.open.iter_mut();
        let Some(open) = all.find(|open| open.def == def && open.depth == state && !open.is_defined && is_fit(open))
        else {
            let message = format!("`{}` is not a {what} that waits for this macro to define it", name.name);
            return Err(self.elab.error("bad-reflection", message).into());
        };
        (open.is_defined, self.history.is_dirty) = (true, true);
        Ok(*open)
    }

    /// `declareDef` or `declarePostulate`.
    pub(super) fn declare(&mut self, mode: &Mode<'a>, operation: R, name: Term, ty: Term) -> Ran<'a, ()> {
        let (mode, (binder, name)) = (self.at_home(mode), self.elab.read_arg(name)?);
        if binder.hiding == Hiding::Hidden {
            return Err(self.elab.error("bad-reflection", "a definition cannot be declared hidden").into());
        }
        if operation == R::DeclarePostulate && self.elab.options.safe {
            return Err(Stop::Malformed(self.elab.error("unsafe", "`--safe` forbids postulates")));
        }
        let ty = self.elab.unquote_type(&mode, ty)?;
        let (name, elab) = (self.claim(name)?, &mut *self.elab);
        let kind = if operation == R::DeclareDef { Kind::Function(Function::default()) } else { Kind::Postulate };
        let mut definition = elab.describe_definition(&mode.env, name.def, "", kind);
        definition.modality = definition.modality.compose(binder.modality);
        let def = elab.declare(name.def, definition, mode.env.context, ty);
        elab.christen(name, binder.hiding == Hiding::Instance);
        if operation == R::DeclareDef {
            self.open(def, None);
        }
        Ok(())
    }

    pub(super) fn define_function(&mut self, mode: &Mode<'a>, name: Term, clauses: Term) -> Ran<'a, ()> {
        let (mode, Open { def, .. }) =
            (self.at_home(mode), self.take_open(name, "function", |open| open.head.is_none())?);
        let mut unquoter = Unquoter::new(self.elab, &mode);
        let (clauses, env) = (unquoter.clauses(clauses)?, unquoter.env);
        self.elab.strictly(|elab| {
            if clauses.is_empty() {
                return Err(elab.error("missing-definition", "a function needs a clause").into());
            }
            let context = elab.eval().identity(env.context.len());
            let ty = elab.eval().type_of_instance(def, context);
            function::define(elab, Undefined { env, sealing: elab.view().sealing(), def, ty, clauses });
            Ok(())
        })
    }

    pub(super) fn declare_data(&mut self, mode: &Mode<'a>, name: Term, count: Term, ty: Term) -> Ran<'a, ()> {
        let mode = self.at_home(mode);
        let ((env, mut ty), mut bindings) = (self.elab.unquote(&mode, ty)?, Vec::new());
        for _ in 0..self.elab.read_nat(count)? {
            let ExprKind::Pi(&[binding], rest) = ty.kind else {
                let message = "this data type is given more parameters than its type has arguments";
                return Err(Stop::Malformed(self.elab.error("bad-reflection", message)));
            };
            bindings.push(binding);
            ty = rest;
        }
        let (name, arena) = (self.claim(name)?, self.elab.arena);
        let parameters =
            ast::Parameters { quantity: Quantity::Plenty, variables: &[], bindings: arena.alloc_slice_copy(&bindings) };
        let signature =
            arena.alloc(ast::TypeSignature { name: name.def, parameters, scheme: Scheme { variables: &[], ty } });
        let head = self.elab.strictly(|elab| {
            let sealing = elab.view().sealing();
            let head = data::check_head(elab, &env, signature, sealing);
            elab.christen(name, false);
            elab.eval().set_sealing(sealing);
            data::indices_and_sort(elab, head.as_ref().map_err(Clone::clone)?)?;
            Ok(head?)
        })?;
        self.open(head.def, Some(head));
        Ok(())
    }

    /// The constructors' types are in the context of the parameters.
    pub(super) fn define_data(&mut self, mode: &Mode<'a>, name: Term, constructors: Term) -> Ran<'a, ()> {
        let mut head = self.take_open(name, "data type", |open| open.head.is_some())?.head.ok_or(Stop::Spoilt)?;
        let mut entries = Vec::new();
        for constructor in self.elab.read_list(constructors)? {
            let (name, rest) = self.elab.read_pair(constructor)?;
            let (quantity, ty) = self.elab.read_pair(rest)?;
            entries.push((self.claim(name)?, self.elab.read_quantity(quantity)?, ty));
        }
        let (mode, span, arena) = (Mode { env: head.env, ..self.at_home(mode) }, self.elab.span(), self.elab.arena);
        let (mut unquoter, mut constructors) = (Unquoter::new(self.elab, &mode), Vec::new());
        for &(name, quantity, ty) in &entries {
            let scheme = Scheme { variables: &[], ty: unquoter.boxed(ty)? };
            constructors.push(ast::Constructor { span, name: name.def, quantity, scheme });
        }
        head.env = unquoter.env;
        let (name, constructors) = (self.elab.sig().name(head.def), &*arena.alloc_slice_copy(&constructors));
        let declared =
            arena.alloc(ast::Data { name, parameters: ast::Rebinding::Same, constructors, no_universe_check: false });
        self.elab.strictly(|elab| Ok(data::define(elab, &self.home, Some(head), declared)?))?;
        entries.into_iter().for_each(|(name, ..)| self.elab.christen(name, false));
        Ok(())
    }

    /// Demands that all that was to be declared and defined has been. As in Agda, a data type may stay without
    /// constructors: it is then a type of which nothing is known.
    pub(super) fn close_definitions(&mut self) -> Ran<'a, ()> {
        let elab = &mut *self.elab;
        let missing = |elab: &Elab<'a>, name: Symbol, what: &str| {
            Err(elab.error("missing-definition", format!("the macro does not {what} `{name}`")).into())
        };
        for &name in self.named {
            let def = elab.eval().sig.handle(name);
            if elab.sig().is_missing(def) {
                let name = elab.source.name(name).map_or(Symbol::UNDERSCORE, |info| info.name);
                return if elab.faults > elab.block.faults {
                    Err(Stop::Spoilt)
                } else {
                    missing(elab, name, "declare")
                };
            }
        }
        let depth = elab.reflection.depth;
        for open in elab.reflection.open.clone().into_iter().filter(|open| open.depth == depth && !open.is_defined) {
            if open.head.is_none() {
                return missing(elab, elab.sig().get(open.def).name, "define");
            }
            elab.eval().sig.update(open.def, |definition| definition.kind = Kind::Postulate);
        }
        Ok(())
    }
}
