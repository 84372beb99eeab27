//! Abbreviations whose arguments can be read back from what they unfold to. Two calls of one are equal only if
//! those arguments are, so metas are solved from the arguments, and neither call is unfolded.

use super::Solver;
use crate::term::definition::{Kind, Progress};
use crate::term::{Def, Elim, Node, Term};

/// Subterms looked at in one definition. Stopping early only finds fewer arguments.
const BUDGET: u32 = 300;

impl Solver<'_> {
    /// Whether two spines for one function differ only in arguments that its unfolding determines.
    pub(super) fn differ_in_determined(&mut self, def: Def, these: &[Elim], those: &[Elim]) -> bool {
        if these.len() != those.len() || these.iter().any(|elim| elim.field().is_some()) {
            return false;
        }
        let determined = self.determined_arguments(def, these.len());
        let mut pairs = these.iter().zip(those).enumerate();
        determined != 0
            && pairs.all(|(place, (this, that))| {
                determined >> place & 1 == 1
                    || this == that
                    || self.eval.zonk(this.term()) == self.eval.zonk(that.term())
            })
    }

    /// A bit for each of the first `count` arguments.
    fn determined_arguments(&mut self, def: Def, count: usize) -> u64 {
        if count > 64
            || self.eval.sig.get(def).function().is_none_or(|function| function.progress != Progress::Complete)
        {
            return 0;
        }
        if let Some(&known) = self.known.determined.get(&(def, count)) {
            return known;
        }
        self.known.determined.insert((def, count), 0);
        let variables = self.eval.variables(count as u32);
        let call = self.eval.def(def, variables);
        let Ok(body) = self.eval.unfold_once(call) else { return 0 };
        let (mut determined, mut stack) = (0u64, vec![body]);
        for _ in 0..BUDGET {
            let Some(term) = stack.pop() else { break };
            if self.eval.top(term) > 0 && !self.eval.has_meta(term) {
                determined |= self.look_into(term, &mut stack);
            }
        }
        self.known.determined.insert((def, count), determined);
        determined
    }

    /// The argument that a subterm is, if any. Its parts that every comparison must reach go on the stack.
    fn look_into(&mut self, term: Term, stack: &mut Vec<Term>) -> u64 {
        match self.eval.node(term) {
            Node::Var(level, spine) => {
                let mut indices = smallvec::SmallVec::<[Term; 8]>::new();
                let is_pattern = self.eval.elims(spine).iter().all(|elim| {
                    let is_new = !indices.contains(&elim.term());
                    indices.push(elim.term());
                    is_new && matches!(self.eval.node(elim.term()), Node::Bound(_, crate::term::Spine::EMPTY))
                });
                return u64::from(is_pattern) << level;
            }
            Node::Def(def, spine) => match self.eval.sig.get(def).kind {
                Kind::Data(_) | Kind::Record(_)
                    if self.eval.sig.get(def).unused.iter().all(|&is_unused| !is_unused) =>
                {
                    stack.extend(self.eval.children(term));
                }
                Kind::Function(_) if self.eval.elims(spine).iter().all(|elim| elim.field().is_none()) => {
                    let determined =
                        crate::stack::grow(|| self.determined_arguments(def, self.eval.elims(spine).len()));
                    let arguments = self.eval.children(term).take(64).enumerate();
                    stack.extend(
                        arguments.filter(|(place, _)| determined >> place & 1 == 1).map(|(_, argument)| argument),
                    );
                }
                _ => {}
            },
            Node::Pi(..) | Node::Lam(..) | Node::Con(..) | Node::Bound(..) | Node::Plus(..) => {
                stack.extend(self.eval.children(term))
            }
            Node::Universe(_, level) if !self.eval.options.type_in_type => stack.push(level),
            _ => {}
        }
        0
    }
}
