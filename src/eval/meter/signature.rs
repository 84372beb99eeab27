//! What definitions cost Agda once they are elaborated, and what the copies of a module application cost it.

use rustc_hash::FxHashSet;

use crate::eval::Eval;
use crate::stats::Toll;
use crate::term::definition::Kind;
use crate::term::name::QName;
use crate::term::{Def, Meta, Node, Term};

/// The definitions that Agda copies at a module application.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Copies<'a> {
    pub(crate) count: u64,
    /// All of them, unless there are very many.
    pub(crate) listed: &'a [QName],
}

impl Eval<'_> {
    /// Notes a definition for the next [`Eval::meter_block`].
    #[inline]
    pub(crate) fn meter_declaration(&mut self, def: Def) {
        if self.stats.is_metering() {
            self.meter().declared.push(def);
        }
    }

    /// Counts the metas and definitions of a finished block, and notes the names that they use.
    #[inline]
    pub(crate) fn meter_block(&mut self) {
        if self.stats.is_metering() {
            self.on_trial(Self::pay_for_block);
        }
    }

    #[cold]
    fn pay_for_block(&mut self) {
        self.reset_steps();
        let end = self.solutions.len();
        for meta in (std::mem::replace(&mut self.meter().metas, end)..end).map(|index| Meta(index as u32)) {
            let size = self.solution(meta).map_or(0, |solution| self.full_size(solution));
            self.pay(Toll::Solutions, size);
            self.pay(Toll::MetaContexts, self.meta_arity(meta).into());
        }
        let (mut terms, mut arguments) = (Vec::new(), 0);
        for def in std::mem::take(&mut self.meter().declared) {
            self.pay(Toll::Definitions, 1);
            arguments += u64::from(self.sig.get(def).context_len);
            terms.push(self.type_of_def(def));
            terms.extend((0..self.sig.body_count(def)).map(|number| self.body(def, number)));
        }
        self.pay(Toll::BlockArguments, arguments.saturating_mul(arguments));
        for term in &mut terms {
            *term = self.zonk(*term);
            let size = self.tree_size(*term);
            self.pay(Toll::Trees, size);
        }
        self.pay_for_interface(terms);
    }

    /// Counts the distinct nodes of the terms, and notes the names in them.
    fn pay_for_interface(&mut self, mut terms: Vec<Term>) {
        let (memo, mut used) = (self.new_memo(), FxHashSet::default());
        while let Some(term) = terms.pop() {
            if self.first_visit(memo, term) {
                self.pay(Toll::Interface, 1);
                if let Node::Def(def, _) | Node::Con(def, _) = self.node(term) {
                    used.insert(def);
                }
                terms.extend(self.children(term));
            }
        }
        for def in used {
            let owner = match &self.sig.get(def).kind {
                Kind::Constructor(constructor) => self.sig.lookup(constructor.owner),
                _ => self.sig.get(def),
            };
            self.stats.note_use(owner.qualified_name());
        }
    }

    /// Counts the metas from `first` on, which are those of a module's parameters.
    ///
    /// Agda stores the parameters with these metas unsolved, and walks the type of each when it writes the interface.
    /// That type is a Π over the parameters before the meta. In it, each earlier meta stands with all its arguments,
    /// and does so again in the sort of every Π around it.
    pub(crate) fn meter_parameters(&mut self, first: u32) {
        let (mut before, mut level) = (0, (0, 0));
        for meta in (first..self.solutions.len() as u32).map(Meta) {
            let arity = u64::from(self.meta_arity(meta));
            if arity != level.0 {
                (before, level) = (before + level.1, (arity, 0));
            }
            level.1 += arity * arity;
            self.pay(Toll::Parameters, before);
        }
        self.meter_block();
    }

    /// Counts the copies of an application. `holder` has its arguments as bodies.
    #[inline]
    pub(crate) fn meter_application(&mut self, holder: Def, copies: Copies<'_>) {
        if copies.listed.is_empty() {
            return;
        }
        let listed: u64 = copies.listed.iter().map(|&name| self.own_type_size(name)).sum();
        let types = (listed as f64 * copies.count as f64 / copies.listed.len() as f64) as u64;
        let count = self.sig.body_count(holder);
        let argument_size = |number| {
            let argument = self.body(holder, number);
            self.full_size(argument)
        };
        let arguments: u64 = (0..count).map(argument_size).sum();
        self.pay(Toll::Copies, copies.count);
        self.pay(Toll::CopiedTypes, types);
        self.pay(Toll::CopiedArguments, copies.count.saturating_mul(arguments));
    }

    fn own_type_size(&mut self, name: QName) -> u64 {
        if let Some(&known) = self.meter().own_types.get(&name) {
            return known;
        }
        let def = self.sig.handle(name);
        let mut ty = self.type_of_def(def);
        for _ in 0..self.sig.get(def).context_len {
            if let Node::Pi(_, _, rest) = self.node(ty) {
                ty = rest;
            }
        }
        let size = self.full_size(ty);
        self.meter().own_types.insert(name, size);
        size
    }
}
