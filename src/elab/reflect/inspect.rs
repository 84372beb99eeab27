//! `getType` and `getDefinition`. A name is shown as it is seen from here: after the parameters of the modules that
//! we are in, and through its module applications.

use super::quote::Quoter;
use super::tidy::Form;
use super::{Mode, Ran};
use crate::elab::Elab;
use crate::elab::expr::names::Callee;
use crate::eval::Telescope;
use crate::scope::ast::Name;
use crate::term::definition::{Field, Kind, Record};
use crate::term::name::QName;
use crate::term::reflected::{QuotedName, Reflected as R};
use crate::term::shape::Shape;
use crate::term::symbol::Symbol;
use crate::term::{Binder, Context, Def, Elims, Node, Term};

impl<'a> Elab<'a> {
    /// A name with the arguments that go without saying.
    pub(super) fn as_seen(&mut self, mode: &Mode<'a>, name: Name<'a>) -> Callee {
        let def = self.eval().sig.handle(name.def);
        let mut callee = self.resolve_name(&mode.env, def, name.via);
        if mode.own.contains(&name.def) {
            let context = self.eval().identity(mode.home);
            (callee.arguments, callee.ty) =
                (Elims::from_slice(self.view().elims(context)), self.eval().type_of_instance(def, context));
        }
        callee
    }

    pub(super) fn get_type(&mut self, mode: &Mode<'a>, name: Name<'a>) -> Term {
        let ty = if name.def.file == QuotedName::SORTS { Term::ANY_SORT } else { self.as_seen(mode, name).ty };
        self.quote(mode, ty, Term::UNKNOWN, Form::AsWritten)
    }

    pub(super) fn get_definition(&mut self, mode: &Mode<'a>, name: Name<'a>) -> Ran<'a, Term> {
        if name.def.file == QuotedName::SORTS {
            return Ok(self.make(R::Primitive, &[]));
        }
        let def = self.eval().sig.handle(name.def);
        let (definition, callee) = (self.sig().get(def), self.as_seen(mode, name));
        let relative = |elab: &mut Self, other: QName| elab.name_literal(other, name.via);
        let clauses = match &definition.kind {
            _ if !self.view().is_transparent(def) => return Ok(self.make(R::Axiom, &[])),
            Kind::Data(data) if let Some(constructors) = &data.constructors => {
                let arity =
                    self.eval().open_pis(mode.env.context, callee.ty, u32::MAX).0.len() - mode.env.context.len();
                let constructors: Vec<Term> = constructors.iter().map(|&it| relative(self, it)).collect();
                let parts = [self.make_nat(arity.saturating_sub(data.indices)), self.make_list(&constructors)];
                return Ok(self.make(R::DataType, &parts));
            }
            Kind::Record(record @ Record { constructor: Some(constructor), .. }) => {
                let mut fields = Vec::new();
                for (&field, binder) in record.fields.iter().zip(self.field_binders(record)) {
                    let field = relative(self, field);
                    fields.push(self.make_arg(binder, field));
                }
                let parts = [relative(self, *constructor), self.make_list(&fields)];
                return Ok(self.make(R::RecordType, &parts));
            }
            Kind::Constructor(constructor) => {
                let parts = [relative(self, constructor.owner), self.make_quantity(definition.modality)];
                return Ok(self.make(R::Constructor, &parts));
            }
            _ if !name.via.is_empty() => Some(self.clause_of_copy(mode, &callee)),
            Kind::Function(function) if function.primitive.is_some() && function.shapes.is_none() => {
                return Ok(self.make(R::Primitive, &[]));
            }
            Kind::Function(function) if function.shapes.is_none() => Some(self.make_list(&[])),
            Kind::Function(_) => Quoter::new(self, mode).clauses(mode.env.context, def, &callee.arguments),
            Kind::Field(field) => self.clause_of_field(mode, def, field, &callee),
            _ => return Ok(self.make(R::Axiom, &[])),
        };
        let message = || format!("the clauses of `{}` cannot be quoted here", definition.name);
        let clauses = clauses.ok_or_else(|| self.error("bad-reflection", message()))?;
        Ok(self.make(R::Function, &[clauses]))
    }

    fn field_binders(&mut self, record: &Record) -> Vec<Binder> {
        let Some(constructor) = record.constructor.map(|name| self.eval().sig.handle(name)) else { return Vec::new() };
        let ty = self.eval().type_of_def(constructor);
        let (context, _) = self.eval().open_pis(Context::EMPTY, ty, record.parameters + record.fields.len() as u32);
        context.variables_from(record.parameters).iter().map(|variable| variable.binder).collect()
    }

    /// `field (constructor xs) = x`.
    fn clause_of_field(&mut self, mode: &Mode<'a>, def: Def, field: &Field, callee: &Callee) -> Option<Term> {
        let record = self.sig().lookup(field.record).record()?;
        let parts =
            (field.parameters..).zip(&record.fields).map(|(level, &it)| Shape::Var(level, self.sig().lookup(it).name));
        let mut shapes: Vec<Shape> = (0..field.parameters).map(|level| Shape::Var(level, Symbol::UNDERSCORE)).collect();
        shapes.push(Shape::Con(record.constructor?, parts.collect()));
        let body = self.eval().var(field.parameters + field.position);
        let clause = Quoter::new(self, mode).clause(mode.env.context, def, &callee.arguments, &shapes, Some(body))?;
        Some(self.make_list(&[clause]))
    }

    /// The one clause that says what a name stands for when it is seen through a module application.
    fn clause_of_copy(&mut self, mode: &Mode<'a>, callee: &Callee) -> Term {
        let (mut env, mut telescope, mut body) = (mode.env, Telescope::new(callee.ty), self.finish(callee));
        while let (Node::Lam(..), Some(binder)) = (self.view().node(body), telescope.peek(self.eval())) {
            let (variable, _) = self.enter(&mut env, &mut telescope, binder);
            body = self.eval().apply_to(body, variable);
        }
        let mut patterns = Vec::new();
        for (index, (_, variable)) in (0..env.context.len() - mode.env.context.len()).zip(env.context.iter_back()) {
            let index = self.make_nat(index);
            let pattern = self.make(R::VarPattern, &[index]);
            patterns.insert(0, self.make_arg(variable.binder, pattern));
        }
        let ty = telescope.rest(self.eval());
        let mut quoter = Quoter::new(self, mode);
        let variables = quoter.telescope(env.context, mode.env.context.len(), Form::AsWritten);
        let body = quoter.stored(env.context, body, ty);
        let parts = [self.make_list(&variables), self.make_list(&patterns), body];
        let clause = self.make(R::BodyClause, &parts);
        self.make_list(&[clause])
    }
}
