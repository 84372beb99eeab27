//! Terms as text.

use super::{Context, Node, Store, Term};

impl<'a> Store<'a> {
    /// The term as a user would write it, cut off when huge. Solved metas must have been filled in.
    pub(crate) fn print(&mut self, context: Context<'a>, term: Term) -> String {
        self.print_within(context, term, 12)
    }

    fn print_within(&mut self, context: Context<'a>, term: Term, depth: u32) -> String {
        let Some(depth) = depth.checked_sub(1) else { return "…".to_owned() };
        let node = self.node(term);
        let mut text = match node {
            Node::Var(level, _) => format!("{}@{level}", context.get(level).binder.name),
            Node::Bound(index, _) => format!("#{index}"),
            Node::Meta(meta, _) => return format!("_{}", meta.0),
            Node::Def(def, _) | Node::Con(def, _) => self.sig.get(def).name.text(),
            Node::Pi(..) => "Π".to_owned(),
            Node::Lam(..) => "λ".to_owned(),
            Node::Set(_) => "Set".to_owned(),
            other => format!("{other:?}"),
        };
        for child in self.children(term) {
            text += &format!(" ({})", self.print_within(context, child, depth));
        }
        text
    }
}
