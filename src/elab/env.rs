//! Where an expression stands: its context, and what the names around it mean.

use bumpalo::Bump;

use super::Stage;
use crate::eval::Eval;
use crate::scope::ast::{Hiding, Instances, QName, Relevance, SectionId, VarId};
use crate::term::modality::{Modality, Quantity};
use crate::term::{Binder, Context, Elim, Elims, Spine, Term};
use crate::unify::Usage;

/// How a variable of the source got its value.
#[derive(Clone, Copy)]
pub(crate) enum Bound {
    /// By a binder or a left-hand side.
    Argument,
    /// By a `let` or a record pattern, at this position.
    Let(Usage),
}

#[derive(Clone, Copy)]
pub(crate) enum Local {
    /// A variable of the source. It need not be one of the context: `let` and matching give it a value.
    Var { id: VarId, value: Term, ty: Term, modality: Modality, bound: Bound },
    /// We are inside this section, whose parameters have these values.
    Section(SectionId, Spine),
    /// An instance bound by `let`.
    Instance { value: Term, ty: Term, modality: Modality, home: Usage },
    /// A variable that stands for a field marked `overlap`.
    SharedField(Term),
    /// A `variable` that is being generalised.
    Generalized { name: QName, value: Term, ty: Term },
}

struct Link<'a> {
    local: Local,
    next: Option<&'a Link<'a>>,
    /// A skew-binary shortcut. Outer variables have lower numbers, so it makes their lookup logarithmic.
    jump: Option<&'a Link<'a>>,
    /// How many links it passes, this one among them, and the lowest number of a variable in those.
    passed: u32,
    least: u32,
}

#[derive(Clone, Copy, Default)]
pub(crate) struct Env<'a> {
    pub(crate) context: Context<'a>,
    locals: Option<&'a Link<'a>>,
    /// The named instances in scope.
    pub(crate) instances: Instances<'a>,
    pub(crate) usage: Usage,
    pub(crate) stage: Stage,
    pub(crate) section: Option<SectionId>,
    /// Whether we are in a module in the `where` block of an opaque function. It sees what that function does, but its
    /// signatures are inferred like any other.
    pub(crate) is_past_opaque: bool,
}

impl<'a> Env<'a> {
    #[inline]
    pub(crate) fn define(&mut self, arena: &'a Bump, local: Local) {
        let (next, own) = (self.locals, if let Local::Var { id, .. } = local { id.0 } else { u32::MAX });
        let (jump, passed, least) = match next.and_then(|near| Some((near, near.jump?))) {
            Some((near, far)) if near.passed == far.passed => {
                (far.jump, 2 * near.passed + 1, own.min(near.least).min(far.least))
            }
            _ => (next, 1, own),
        };
        self.locals = Some(arena.alloc(Link { local, next, jump, passed, least }));
    }

    /// The [`Local::Var`] with this number.
    #[inline]
    pub(crate) fn variable(&self, wanted: VarId) -> Option<&'a Local> {
        let mut link = self.locals?;
        while !matches!(link.local, Local::Var { id, .. } if id == wanted) {
            link = if link.least > wanted.0 { link.jump? } else { link.next? };
        }
        Some(&link.local)
    }

    /// Adds a variable to the context, and returns it.
    #[inline]
    pub(crate) fn assume(&mut self, eval: &mut Eval<'a>, binder: Binder, ty: Term) -> Term {
        let variable = eval.var(self.context.len());
        self.context = self.context.push(eval.arena, binder, ty);
        variable
    }

    /// Innermost first.
    #[inline]
    pub(crate) fn locals(&self) -> impl Iterator<Item = &'a Local> + use<'a> {
        std::iter::successors(self.locals, |link| link.next).map(|link| &link.local)
    }

    pub(crate) fn arguments_of(&self, section: SectionId) -> Option<Spine> {
        self.locals().find_map(|local| match *local {
            Local::Section(id, arguments) if id == section => Some(arguments),
            _ => None,
        })
    }

    /// The environment of an argument of this relevance.
    #[inline]
    pub(crate) fn under(&self, relevance: Relevance) -> Env<'a> {
        Env { usage: self.usage.under(relevance, self.context.len()), ..*self }
    }

    /// The environment inside a declaration of this quantity.
    pub(crate) fn declaring(&self, quantity: Quantity) -> Env<'a> {
        Env { stage: self.stage.declaring(quantity), ..*self }
    }

    /// The environment with each variable marked by the relevance that it has from here, so that it can be moved.
    pub(crate) fn settled(&self, arena: &'a Bump) -> Env<'a> {
        let mut context = self.context;
        if self.usage.position != Relevance::Relevant && context.restricted() > 0 {
            context = (0..).zip(context.variables_from(0)).fold(Context::EMPTY, |context, (level, variable)| {
                let relevance = self.usage.relevance_of(level, variable.binder.relevance());
                context.push(arena, variable.binder.with_relevance(relevance), variable.ty)
            });
        }
        Env { context, usage: self.usage.within(0), ..*self }
    }

    /// The environment in another context, where each old level `i` has become `values[i]`.
    pub(crate) fn moved(&self, eval: &mut Eval<'a>, context: Context<'a>, values: &[Elim]) -> Env<'a> {
        let unchanged = eval.count_identity(values) as u32;
        if unchanged as usize == values.len() {
            return Env { context, ..*self };
        }
        self.mapped(eval, context, |eval, term| Some(eval.substitute(term, values)))
    }

    /// The environment in another context. A name whose terms have no image is dropped.
    pub(crate) fn mapped(
        &self,
        eval: &mut Eval<'a>,
        context: Context<'a>,
        mut image: impl FnMut(&mut Eval<'a>, Term) -> Option<Term>,
    ) -> Env<'a> {
        let mut map = |eval: &mut Eval<'a>, local: Local| {
            Some(match local {
                Local::Var { id, value, ty, modality, bound } => {
                    Local::Var { id, value: image(eval, value)?, ty: image(eval, ty)?, modality, bound }
                }
                Local::Instance { value, ty, modality, home } => {
                    Local::Instance { value: image(eval, value)?, ty: image(eval, ty)?, modality, home }
                }
                Local::SharedField(value) => Local::SharedField(image(eval, value)?),
                Local::Generalized { name, value, ty } => {
                    Local::Generalized { name, value: image(eval, value)?, ty: image(eval, ty)? }
                }
                Local::Section(id, arguments) => {
                    let arguments = eval.elims(arguments).iter();
                    let arguments: Elims =
                        arguments.map(|argument| Some(image(eval, argument.term())?.into())).collect::<Option<_>>()?;
                    Local::Section(id, eval.spine(&arguments))
                }
            })
        };
        let locals: Vec<Local> = self.locals().filter_map(|&local| map(eval, local)).collect();
        self.with_locals(eval.arena, context, locals)
    }

    /// The environment with other locals, given innermost first.
    pub(crate) fn with_locals(&self, arena: &'a Bump, context: Context<'a>, locals: Vec<Local>) -> Env<'a> {
        let mut env = Env { context, locals: None, ..*self };
        locals.into_iter().rev().for_each(|local| env.define(arena, local));
        env
    }
}

/// The context with its visible variables from level `start` up to `end` hidden.
pub(crate) fn hidden_between<'a>(arena: &'a Bump, context: Context<'a>, start: u32, end: u32) -> Context<'a> {
    (start..).zip(context.variables_from(start)).fold(context.prefix(start), |changed, (level, variable)| {
        let is_hidden = level < end && variable.binder.hiding == Hiding::Visible;
        let hiding = if is_hidden { Hiding::Hidden } else { variable.binder.hiding };
        changed.push(arena, Binder { hiding, ..variable.binder }, variable.ty)
    })
}
