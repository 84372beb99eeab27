//! From the machine's objects back to terms, with their sharing.

use rustc_hash::FxHashMap;

use super::Machine;
use super::code::Role;
use super::heap::{Ref, Tag};
use crate::term::{Elim, Elims, Exceeded, Node, Term};

impl Machine<'_, '_> {
    pub(super) fn read_back(&mut self, object: Ref) -> Term {
        let root = self.heap.follow(object);
        self.read_graph(root, FxHashMap::default()).unwrap_or_else(|| {
            // A value that contains itself does so through a global, which can stay as it was written.
            let objects = self.globals.iter().map(|&global| self.heap.follow(global));
            let is_link = |&(object, _): &(Ref, Term)| {
                self.heap.tag(object) == Tag::Running || !self.references(object).is_empty()
            };
            let folded = objects.zip(self.code.global_terms.iter().copied()).filter(is_link).collect();
            self.read_graph(root, folded).unwrap_or_else(|| Exceeded::Steps.abort())
        })
    }

    fn references(&self, object: Ref) -> &[Ref] {
        if self.heap.tag(object) == Tag::Nat { &[] } else { self.heap.fields(object) }
    }

    /// Reads the root itself, and below it every object that is not `known`. There is no answer on a cycle.
    fn read_graph(&mut self, root: Ref, mut known: FxHashMap<Ref, Term>) -> Option<Term> {
        let mut path = vec![(root, 0)];
        known.entry(root).or_insert(Term::NONE);
        loop {
            let (object, visited) = path.last_mut()?;
            if let Some(&next) = self.references(*object).get(*visited) {
                *visited += 1;
                let Some(next) = next.field().is_none().then(|| self.heap.follow(next)) else { continue };
                match known.get(&next) {
                    Some(&Term::NONE) => return None,
                    Some(_) => {}
                    None => {
                        known.insert(next, Term::NONE);
                        path.push((next, 0));
                    }
                }
                continue;
            }
            let object = *object;
            let term = self.read_object(object, &known)?;
            known.insert(object, term);
            path.pop();
            if path.is_empty() {
                return Some(term);
            }
        }
    }

    pub(super) fn projection(&self, elim: Ref) -> Option<Elim> {
        match self.code.heads[elim.field()? as usize].role {
            Role::Field(field, _) => Some(Elim::project(field)),
            _ => Some(Term::UNKNOWN.into()),
        }
    }

    fn read_object(&mut self, object: Ref, known: &FxHashMap<Ref, Term>) -> Option<Term> {
        let mut fields = Elims::new();
        for place in 0..self.references(object).len() {
            let field = self.heap.fields(object)[place];
            fields.push(self.projection(field).unwrap_or_else(|| {
                let term = known[&self.heap.follow(field)];
                if field.is_irrelevant() { self.eval.irrelevant(term) } else { term }.into()
            }));
        }
        let info = self.heap.info(object);
        Some(match self.heap.tag(object) {
            Tag::Nat if self.is_large(object) => self.large_term(object),
            Tag::Nat => self.eval.intern(Node::Nat(self.heap.as_nat(object)?)),
            Tag::Applied => self.eval.apply(self.code.heads[info as usize].term, &fields),
            Tag::Selection => {
                let field = self.projection(Ref::projection(info))?;
                self.eval.apply(fields[0].term(), &[field])
            }
            Tag::Thunk | Tag::Function | Tag::Inert => {
                let unit = &self.code.units[info as usize];
                let (captured, arguments) = fields.split_at(unit.captured.len());
                let mut values = Elims::from_elem(Term::UNKNOWN.into(), self.eval.loose(unit.shown) as usize);
                for (&index, &value) in unit.captured.iter().zip(captured) {
                    let place = values.len() - 1 - index as usize;
                    values[place] = value;
                }
                let term = self.eval.instantiate_all(unit.shown, &values);
                self.eval.apply(term, arguments)
            }
            Tag::Running | Tag::Forward => return None,
        })
    }
}
