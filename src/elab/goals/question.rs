//! An editor's questions about one place. The module is checked again to answer one, so a check records nothing ahead.

use super::{Hole, Named, local_variable};
use crate::diagnostic::Span;
use crate::elab::{Elab, Env};
use crate::eval::Telescope;
use crate::scope::ast::{Hiding, QName, VarId};
use crate::scope::{Scopes, Visible};
use crate::term::definition::Kind;
use crate::term::symbol::Symbol;
use crate::term::{Node, Term};
use crate::unify::Unifier;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Question {
    /// The type of a variable.
    Variable(VarId),
    /// The type of a definition, of this module or of one that it depends on.
    Definition(QName),
    /// The type that a defined name has at the hole at this offset.
    Name(u32, Symbol),
    /// The forms that can fill the hole at this offset, and those that its variables can have.
    Shapes(u32),
    /// The normal form of what was named last before the hole at this offset.
    NormalForm(u32),
}

/// The outermost form of a value, with names for its visible parts.
#[derive(Clone, Debug)]
pub(crate) enum Shape {
    Lambda(Hiding, String),
    Constructor(String, Vec<String>),
    /// The fields of a record whose constructor has no name in scope.
    Record(Vec<String>),
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Answer {
    /// A type or a normal form.
    pub(crate) text: Option<String>,
    /// Not all need fit the indices of the goal.
    pub(crate) introductions: Vec<Shape>,
    /// The variables that can be matched on, outermost first.
    pub(crate) splits: Vec<(VarId, Vec<Shape>)>,
}

impl<'a> Elab<'a> {
    /// Called before each expression is checked.
    #[inline(always)]
    pub(crate) fn look_for_variable(&mut self, env: &Env<'a>, span: Span) {
        if let Some(Question::Variable(id)) = self.goals.question {
            self.sight(env, span, id);
        }
    }

    #[cold]
    fn sight(&mut self, env: &Env<'a>, span: Span, id: VarId) {
        if let Some((term, ty, _)) =
            local_variable(env, id).filter(|_| !self.solver.is_speculating() && !self.is_probing())
        {
            (self.goals.sighting, self.goals.question) = (Some(Hole { span, env: *env, term, ty }), None);
        }
    }

    #[cold]
    pub(super) fn answer_about_variable(&mut self, Hole { env, ty, .. }: Hole<'a>) {
        self.goals.answer.text = Some(self.show_at_end(&env, ty));
    }

    /// Whether the question is about another module's definition, so that nothing of this one need be checked.
    pub(crate) fn is_asked_about_import(&self) -> bool {
        matches!(self.goals.question, Some(Question::Definition(name)) if name.file != self.sig().file)
    }

    /// Called when the module is done.
    pub(crate) fn answer_about_definition(&mut self) {
        let Some(Question::Definition(name)) = self.goals.question else { return };
        let def = self.eval().sig.handle(name);
        let ty = self.eval().type_of_def(def);
        self.goals.answer.text = (ty != Term::ERROR).then(|| self.show_at_end(&Env::default(), ty));
    }

    /// Only holes have their scopes recorded. Elsewhere that after the block serves, with the declared names for the rest.
    fn show_at_end(&mut self, env: &Env<'a>, term: Term) -> String {
        let scopes = self.source.scopes_here();
        let visible = scopes.at(Scopes::END);
        let words = self.vocabulary(env, &visible, &[], &[term]).lenient(env.context);
        self.eval().show_in(&words, env.context, term)
    }

    pub(super) fn answer_about_hole(&mut self, hole: Hole<'a>, visible: &Visible<'_>, named: &[Named]) {
        match self.goals.question {
            Some(Question::Shapes(offset)) if offset == hole.span.start => {
                let introductions = self.introductions(hole.ty, visible);
                let variables = named.iter().filter(|named| named.level.is_some());
                let split = |named: &Named| Some((named.id, self.constructions(named.ty, named.name, visible)?));
                let splits = variables.filter_map(split).collect();
                self.goals.answer = Answer { text: None, introductions, splits };
            }
            Some(Question::Name(offset, name)) if offset == hole.span.start => {
                let (name, all) = (name.text(), visible.names());
                let mut meanings = all.iter().filter(|spelling| spelling.text == name);
                let Some(first) = meanings.next().filter(|it| meanings.all(|other| other.def == it.def)) else {
                    return;
                };
                let def = self.eval().sig.handle(first.def);
                let Some((_, ty)) = self.meaning_of(&hole.env, def, first) else { return };
                let words = self.vocabulary(&hole.env, visible, named, &[ty]);
                self.goals.answer.text = Some(self.eval().show_in(&words, hole.env.context, ty));
            }
            Some(Question::NormalForm(offset)) if offset == hole.span.start => {
                let Some(last) = named.last() else { return };
                let value = self.eval().normalise(last.value);
                let words = self.vocabulary(&hole.env, visible, named, &[value]);
                self.goals.answer.text = Some(self.eval().show_in(&words, hole.env.context, value));
            }
            _ => {}
        }
    }

    fn introductions(&mut self, ty: Term, visible: &Visible<'_>) -> Vec<Shape> {
        match Telescope::new(ty).peek(self.eval()) {
            Some(binder) => vec![Shape::Lambda(binder.hiding, hint(binder.name))],
            None => self.constructions(ty, Symbol::UNDERSCORE, visible).unwrap_or_default(),
        }
    }

    /// A shape for each constructor of a data or record type. A part of that same type is named `own`.
    fn constructions(&mut self, ty: Term, own: Symbol, visible: &Visible<'_>) -> Option<Vec<Shape>> {
        let ty = self.eval().whnf(ty);
        let Node::Def(owner, arguments) = self.view().node(ty) else { return None };
        let (constructors, fields) = match &self.sig().get(owner).kind {
            _ if !self.view().is_transparent(owner) => return None,
            Kind::Data(data) => (data.constructors.as_deref()?, None),
            Kind::Record(record) => (std::slice::from_ref(record.constructor.as_ref()?), Some(&record.fields)),
            _ => return None,
        };
        let spellings = visible.spellings(&constructors.iter().copied().collect());
        let shape = |&constructor: &QName| {
            let spelling = spellings.iter().find(|spelling| spelling.def == constructor);
            if let (None, Some(fields)) = (spelling, fields) {
                let fields = fields.iter().map(|&field| self.sig().lookup(field));
                let written = fields.filter(|field| field.field().is_some_and(|it| it.hiding == Hiding::Visible));
                return Some(Shape::Record(written.map(|field| field.name.text()).collect()));
            }
            let constructor = self.eval().sig.handle(constructor);
            let (mut rest, mut parts) = (self.eval().type_of_constructor(constructor, arguments), Vec::new());
            // Only the heads of the domains are read, so their variables can stay loose.
            while let Node::Pi(binder, domain, codomain) = self.view().node(rest) {
                let is_recursive =
                    matches!(self.view().node(domain), Node::Def(def, _) if def == owner) && fields.is_none();
                let name = if is_recursive { own } else { binder.name };
                parts.extend((binder.hiding == Hiding::Visible).then(|| hint(name)));
                rest = codomain;
            }
            Some(Shape::Constructor(spelling?.text.clone(), parts))
        };
        constructors.iter().map(shape).collect()
    }
}

/// A plain name for a new variable.
fn hint(name: Symbol) -> String {
    Some(name.text()).filter(|name| !name.contains(['_', '.'])).unwrap_or_else(|| "x".to_owned())
}
