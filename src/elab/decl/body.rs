//! The body of a module: its declarations in turn, and after each the end of its block.

use super::{Signatures, check_declaration, enter_definition, first_name};
use crate::diagnostic::{Fallible, Span};
use crate::elab::block::{self, Suspended};
use crate::elab::{Elab, Env};
use crate::scope::ast::{Decl, DeclKind, Header};
use crate::unify::{Checkpoint, Unifier};

pub(in crate::elab) struct Body<'a> {
    pub(super) env: Env<'a>,
    signatures: Signatures<'a>,
    checkpoint: Option<Checkpoint>,
    /// How many blocks were open at its start.
    depth: u32,
    /// The block around it, with the metas of the module's telescope. They stay open to the end of the body.
    around: Option<Suspended>,
}

impl<'a> Body<'a> {
    pub(in crate::elab) fn new(elab: &Elab<'a>, env: Env<'a>) -> Body<'a> {
        Body { env, signatures: Signatures::default(), checkpoint: None, depth: elab.block.depth, around: None }
    }

    /// Binds the parameters of a module that is declared in `env`.
    pub(super) fn of_module(elab: &mut Elab<'a>, env: &Env<'a>, header: &'a Header<'a>) -> Fallible<Body<'a>> {
        let mut inner = env.declaring(header.parameters.quantity);
        elab.lint_plenty(env.stage, header.span);
        inner.is_past_opaque = elab.view().sealing().opaque.is_some();
        elab.open_section(&mut inner, header)?;
        let around = (elab.block.depth == 0 && !elab.options.relaxed.metas_stay_open).then(|| block::suspend(elab));
        Ok(Body { around, ..Body::new(elab, inner) })
    }

    /// The same for a module that is this body's next declaration. It has no body if its header is at fault.
    pub(in crate::elab) fn enter(&self, elab: &mut Elab<'a>, span: Span, header: &'a Header<'a>) -> Option<Body<'a>> {
        elab.eval().reset_steps();
        elab.at(span, |elab| Body::of_module(elab, &self.env, header)).map_err(|problem| elab.report(problem)).ok()
    }

    /// Ends the declaration that [`Body::enter`] began.
    pub(in crate::elab) fn leave(&mut self, elab: &mut Elab<'a>, span: Span, inner: Option<Body<'a>>) {
        inner.into_iter().for_each(|inner| inner.close(elab, &mut self.env));
        elab.at(span, block::finish);
        elab.eval().meter_block();
        self.shed(elab);
    }

    pub(in crate::elab) fn check(&mut self, elab: &mut Elab<'a>, decls: &'a [Decl<'a>]) {
        for decl in decls {
            check_declaration(elab, &mut self.env, &mut self.signatures, decl);
            if elab.block.depth == 0 && elab.block.records > 0 && block::must_stay_open(elab) {
                elab.block.depth = 1;
            }
            if elab.block.depth == 0 && !matches!(decl.kind, DeclKind::Instances(_) | DeclKind::Field) {
                let owner = first_name(decl).map(|name| enter_definition(elab, name));
                elab.at(decl.span, block::finish);
                elab.eval().meter_block();
                owner.into_iter().for_each(|owner| elab.eval().stats.leave(owner));
                self.shed(elab);
            }
        }
    }

    fn shed(&mut self, elab: &mut Elab<'a>) {
        match self.checkpoint {
            Some(checkpoint) => elab.shed(checkpoint),
            None => self.checkpoint = elab.solver.checkpoint(),
        }
    }

    /// Its instances outlast it.
    pub(super) fn close(self, elab: &mut Elab<'a>, outer: &mut Env<'a>) {
        elab.block.depth = self.depth;
        self.around.into_iter().for_each(|around| block::resume(elab, around));
        outer.instances = self.env.instances;
    }
}
