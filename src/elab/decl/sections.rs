//! Sections, and module applications. An application copies nothing: it is a telescope and a list of arguments.

use crate::diagnostic::{Fallible, Problem};
use crate::elab::expr::names::Callee;
use crate::elab::{Elab, Env, Local};
use crate::eval::Telescope;
use crate::scope::ast::{Application, Header, Hiding, SectionId};
use crate::syntax::symbol::Symbol;
use crate::term::definition::{Definition, Kind};
use crate::term::{Alias, Binder, Context, Def, Elims, Section, Term};
use crate::unify::Unifier;

impl<'a> Elab<'a> {
    /// Makes the whole context the parameters of a new section, and enters it.
    pub(crate) fn enter_section(&mut self, env: &mut Env<'a>, id: SectionId) {
        self.enter_with(env, id, env.context.len());
    }

    /// Binds a module's parameters and enters it. In reports they stand as a definition, named after the first inside.
    pub(super) fn open_section(&mut self, env: &mut Env<'a>, header: &'a Header<'a>) -> Fallible<()> {
        let (&Header { span, section: id, ref parameters, first }, first_meta) = (header, self.solver.meta_count());
        let owner = (self.block.depth == 0 && !parameters.bindings.is_empty()).then(|| {
            let name = || first.map_or("module".to_owned(), |(path, name)| format!("{path}.{name}")) + " (parameters)";
            self.eval().stats.enter_definition(u32::MAX - id.index, name, span)
        });
        let result = self.bind_parameters(env, parameters).map(|()| self.enter_section(env, id));
        if let Some(owner) = owner {
            self.eval().stats.note_source(span, false);
            if self.view().stats.is_metering() {
                self.eval().meter_parameters(first_meta);
            }
            self.eval().stats.leave(owner);
        }
        result
    }

    /// The same as [`Elab::enter_section`] for a `where` block.
    pub(crate) fn enter_local_section(&mut self, env: &mut Env<'a>, id: SectionId) {
        let outer = env.section.and_then(|outer| self.sig().section(outer));
        self.enter_with(env, id, outer.map_or(0, |outer| outer.declared));
    }

    fn enter_with(&mut self, env: &mut Env<'a>, id: SectionId, declared: u32) {
        self.declare_section(env, id, (env.context, declared), None);
        let arguments = self.eval().identity(env.context.len());
        env.define(self.arena, Local::Section(id, arguments));
        env.section = Some(id);
    }

    fn declare_section(
        &mut self,
        env: &Env<'a>,
        id: SectionId,
        (context, declared): (Context<'a>, u32),
        alias: Option<Alias>,
    ) -> Def {
        let telescope = self.eval().sig.fresh_name();
        let mut definition = Definition::new(Symbol::UNDERSCORE, Symbol::UNDERSCORE, self.span(), Kind::Telescope);
        (definition.section, definition.modality) = (Some(id), env.stage.quantity().into());
        definition.is_cubical = self.options.cubical == Some(crate::options::Cubical::Full);
        self.eval().sig.declare_section(
            id,
            Section { parent: env.section, parameters: context.len(), declared, telescope, alias },
        );
        self.declare(telescope, definition, context, Term::ANY_SORT)
    }

    pub(crate) fn apply_module(&mut self, env: &Env<'a>, application: &'a Application<'a>) -> Fallible<()> {
        self.lint_plenty(env.stage, application.span);
        self.at(application.span, |elab| elab.apply_module_here(&env.declaring(application.quantity), application))
    }

    fn apply_module_here(&mut self, env: &Env<'a>, application: &'a Application<'a>) -> Fallible<()> {
        let mut inner = *env;
        self.bind_telescope(&mut inner, application.parameters)?;
        let source = application.source;
        let Some(section) = self.sig().section(source.section) else {
            self.skip();
            return Ok(());
        };
        let holder = self.eval().sig.handle(section.telescope);
        let given = self.given_arguments(&inner, source.via.last().copied().or(Some(source.section)));
        let mut callee = Callee::term(Term::UNKNOWN, self.resolve_name(&inner, holder, source.via).ty);
        callee.arguments = Elims::from_slice(self.view().elims(given));
        let mut telescope = Telescope::new(callee.ty);
        for arg in application.args {
            let Some(binder) = self.insert_before(&inner, &mut callee, &mut telescope, arg)? else {
                if telescope.rest(self.eval()).is_blank() {
                    self.skip();
                    return Ok(());
                }
                return Err(Problem::error(
                    "wrong-arity",
                    application.span,
                    "this module is given more arguments than it takes",
                ));
            };
            let domain = telescope.domain(self.eval());
            let argument = self.check_argument(&inner, binder, &arg.value, domain);
            telescope.push(self.view(), argument);
            callee.arguments.push(argument.into());
        }
        let written = inner.context.len();
        while let Some(binder) = telescope.peek(self.eval()) {
            let (variable, _) = self.enter(&mut inner, &mut telescope, binder);
            callee.arguments.push(self.eval().argument_for(binder, variable).into());
        }
        if application.by_instance {
            inner.context = self.taking_instance(inner.context, written)?;
        }
        self.flush();
        let alias = Alias { source: self.argument_counts(Some(source.section), source.via).1.to_vec() };
        let holder = self.declare_section(env, application.section, (inner.context, inner.context.len()), Some(alias));
        for argument in callee.arguments {
            let argument = self.eval().zonk(argument.term());
            self.eval().sig.add_body(holder, argument);
        }
        self.eval().meter_application(holder, application.copies);
        Ok(())
    }

    /// For `M {{...}}`: the last parameter becomes an instance argument.
    fn taking_instance(&mut self, context: Context<'a>, start: u32) -> Fallible<Context<'a>> {
        if context.len() == start {
            return Err(self.error("wrong-arity", "`{{...}}` needs a module with a parameter"));
        }
        let last = context.get(context.len() - 1);
        Ok(context.prefix(context.len() - 1).push(
            self.arena,
            Binder { hiding: Hiding::Instance, ..last.binder },
            last.ty,
        ))
    }
}
