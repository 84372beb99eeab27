//! Chooses, among the names in scope at a hole, those in which its terms are shown.

use rustc_hash::FxHashSet;

use super::Named;
use crate::elab::{Elab, Env};
use crate::eval::Vocabulary;
use crate::scope::ast::QName;
use crate::scope::{Spelling, Visible};
use crate::term::builtin::{Builtin, Primitive};
use crate::term::{Def, Node, Term};

const LEVEL_OPERATIONS: [Primitive; 3] = [Primitive::LevelZero, Primitive::LevelSuc, Primitive::LevelMax];

impl<'a> Elab<'a> {
    /// The words for all that occurs in `terms`.
    pub(super) fn vocabulary(
        &mut self,
        env: &Env<'a>,
        visible: &Visible<'_>,
        named: &[Named],
        terms: &[Term],
    ) -> Vocabulary {
        let name_of = |level| named.iter().find(|named| named.level == Some(level)).map(|named| named.name);
        let given: Vec<_> = (0..env.context.len()).map(name_of).collect();
        let reserved: Vec<_> = named.iter().map(|named| named.name).collect();
        let mut words = Vocabulary::new(env.context, &given, &reserved);
        words.primitives.extend(visible.sorts());

        let operations = LEVEL_OPERATIONS.map(|it| self.sig().builtins.get(&Builtin::Primitive(it)).copied());
        let mut wanted = self.definitions_in(terms);
        wanted.extend(operations.iter().flatten());
        // The best spelling comes first, so it is entered last.
        for spelling in visible.spellings(&wanted).into_iter().rev() {
            if operations.contains(&Some(spelling.def)) {
                words.primitives.insert(self.sig().lookup(spelling.def).name.text(), spelling.text);
            } else {
                self.learn(&mut words, env, spelling);
            }
        }
        words
    }

    fn learn(&mut self, words: &mut Vocabulary, env: &Env<'a>, spelling: Spelling) {
        let def = self.eval().sig.handle(spelling.def);
        let definition = self.sig().get(def);
        if spelling.is_by_instance && definition.field().is_some() {
            words.methods.insert(def);
        } else if !spelling.via.is_empty() && definition.constructor().is_none() {
            return self.learn_phrase(words, env, def, spelling);
        } else {
            words.methods.remove(&def);
        }
        words.definitions.insert(def, spelling.text.clone());
        self.learn_phrase(words, env, def, spelling);
    }

    /// A name stands for its definition applied to the arguments of the modules that it is in or is seen through.
    fn learn_phrase(&mut self, words: &mut Vocabulary, env: &Env<'a>, def: Def, spelling: Spelling) {
        let Some((value, _)) = self.meaning_of(env, def, &spelling) else { return };
        let node = self.view().node(value);
        let last_field = node.spine().and_then(|spine| self.view().elims(spine).last()?.field());
        if matches!(node, Node::Def(head, _) if head == def) || last_field == Some(def) {
            words.phrases.insert(value, (def, spelling.text));
        }
    }

    /// The value and the type of a name, unless its declaration has failed or is yet to come.
    pub(super) fn meaning_of(&mut self, env: &Env<'a>, def: Def, spelling: &Spelling) -> Option<(Term, Term)> {
        if self.sig().is_missing(def) || spelling.via.iter().any(|&section| self.sig().section(section).is_none()) {
            return None;
        }
        let callee = self.resolve_name(env, def, self.arena.alloc_slice_copy(&spelling.via));
        let value = self.finish(&callee);
        Some((self.eval().zonk(value), callee.ty))
    }

    fn definitions_in(&mut self, terms: &[Term]) -> FxHashSet<QName> {
        let mut pending: Vec<Term> = terms.iter().map(|&term| self.eval().zonk(term)).collect();
        let (memo, mut found) = (self.eval().new_memo(), FxHashSet::default());
        while let Some(term) = pending.pop() {
            if !self.eval().first_visit(memo, term) {
                continue;
            }
            let node = self.view().node(term);
            let head = if let Node::Def(def, _) | Node::Con(def, _) = node { Some(def) } else { None };
            let fields =
                node.spine().into_iter().flat_map(|spine| self.view().elims(spine)).filter_map(|elim| elim.field());
            found.extend(fields.chain(head).map(|def| self.sig().name(def)));
            pending.extend(self.view().children(term));
        }
        found
    }
}
