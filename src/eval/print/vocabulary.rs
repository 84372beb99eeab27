//! Printing in the names that are in scope at some place, and not in those of the declarations.

use rustc_hash::{FxHashMap, FxHashSet};

use super::{Detail, Names, Printer};
use crate::eval::Eval;
use crate::term::symbol::Symbol;
use crate::term::{Context, Def, Node, Spine, Term};

/// Nodes in a term that the user has asked to see.
const FUEL: u32 = 4000;

/// How things are written at one place. A definition that it does not list is shown by its full name.
#[derive(Default)]
pub(crate) struct Vocabulary {
    variables: Names,
    pub(crate) definitions: FxHashMap<Def, String>,
    /// Applications that one name stands for, as `_∙_` does for `M ._∙_` after `open Monoid M`.
    pub(crate) phrases: FxHashMap<Term, (Def, String)>,
    /// Fields that find their record by instance search.
    pub(crate) methods: FxHashSet<Def>,
    /// The sorts and the operations on levels, by their names in `Agda.Primitive`.
    pub(crate) primitives: FxHashMap<String, String>,
    /// Whether what is not listed goes by its declared name after all.
    is_lenient: bool,
}

impl Vocabulary {
    /// `given` has the user's name for each level that has one. The others get names that are not among `reserved`.
    pub(crate) fn new(context: Context<'_>, given: &[Option<Symbol>], reserved: &[Symbol]) -> Vocabulary {
        let mut variables = Names { taken: reserved.iter().map(|name| name.text()).collect(), ..Names::default() };
        for (variable, name) in context.variables_from(0).iter().zip(given) {
            match name {
                Some(name) => variables.by_level.push(name.text()),
                None => _ = variables.push(variable.binder.name, 0),
            }
        }
        Vocabulary { variables, ..Vocabulary::default() }
    }

    /// The same words for a place of which only the context is known.
    pub(crate) fn lenient(self, context: Context<'_>) -> Vocabulary {
        Vocabulary { variables: Names::of(context), is_lenient: true, ..self }
    }

    pub(crate) fn variable(&self, level: u32) -> &str {
        &self.variables.by_level[level as usize]
    }
}

impl<'a> Eval<'a> {
    /// The term at length. The vocabulary was made for this context, or for a longer one.
    pub(crate) fn show_in(&mut self, vocabulary: &Vocabulary, context: Context<'a>, term: Term) -> String {
        let (term, mut names) = (self.zonk(term), vocabulary.variables.clone());
        names.truncate(context.len());
        let vocabulary = Some(vocabulary);
        Printer { eval: self, detail: Detail::InScope, vocabulary, context, names, fuel: 0, depth: 0 }
            .fitted(term, FUEL)
    }
}

impl Printer<'_, '_> {
    /// The longest start of an application that has a name: its length, its definition and the name.
    pub(super) fn phrase(&mut self, node: Node) -> Option<(usize, Def, String)> {
        let phrases = &self.vocabulary?.phrases;
        let elims = self.eval.elims(node.spine()?);
        (0..=elims.len()).rev().find_map(|length| {
            let (def, name) = phrases.get(&self.eval.extend(node.with_spine(Spine::EMPTY), &elims[..length]))?;
            Some((length, *def, name.clone()))
        })
    }

    pub(super) fn name_of(&self, def: Def) -> String {
        let definition = self.eval.sig.get(def);
        match self.vocabulary.map(|words| (words.definitions.get(&def), words.is_lenient)) {
            Some((Some(name), _)) => name.clone(),
            Some((None, false)) => definition.qualified_name(),
            None if self.detail == Detail::QualifiedNames => definition.qualified_name(),
            _ => definition.name.text(),
        }
    }

    pub(super) fn is_method(&self, field: Def) -> bool {
        self.vocabulary.is_some_and(|vocabulary| vocabulary.methods.contains(&field))
    }

    pub(super) fn primitive(&self, name: &str) -> String {
        self.vocabulary.and_then(|vocabulary| vocabulary.primitives.get(name)).map_or(name, String::as_str).to_owned()
    }
}
