//! What a function calls when its match on an indexed family meets a transport.
//!
//! It then carries its arguments and its result along a path of indices, in its own type. So it runs what that type
//! calls, and what the fields of the data types in it call, though no clause shows it. The path is a part of the value
//! that was matched, so the indices on it are smaller than that value.

use crate::eval::Eval;
use crate::kernel::contents::{matches_along_paths, parameter_count};
use crate::kernel::mutual::{Member, Places, mentioned, places_of};
use crate::term::definition::Kind;
use crate::term::{Context, Node, Term};

#[derive(Default)]
pub(super) struct Transported {
    /// The function's type, if it may be transported along.
    pub(super) own: Option<Term>,
    /// The types of the constructors of the block that it leads to. Nothing is known of their variables.
    pub(super) fields: Vec<Term>,
}

/// The data types and records of a block.
pub(super) struct Types<'m, 'a> {
    members: Vec<&'m Member<'a>>,
    places: Places,
}

impl<'m, 'a> Types<'m, 'a> {
    pub(super) fn of(eval: &Eval<'a>, block: &'m [Member<'a>]) -> Self {
        let members: Vec<_> = block.iter().filter(|member| parameter_count(eval, member.def).is_some()).collect();
        Types { places: places_of(&members), members }
    }

    /// It is empty unless it names one of the `functions`.
    pub(super) fn transported(&self, eval: &mut Eval<'a>, functions: &Places, member: &Member<'a>) -> Transported {
        if !eval.options.cubical_compatible || functions.len() + self.members.len() < 2 {
            return Transported::default();
        }
        let own = eval.type_of_def(member.def);
        let (mut pending, mut fields, mut is_seen) = (vec![own], Vec::new(), vec![false; self.members.len()]);
        while let Some(ty) = pending.pop().filter(|_| !is_seen.is_empty()) {
            for place in mentioned(eval, &self.places, [ty]) {
                let constructors = match &eval.sig.get(self.members[place].def).kind {
                    _ if std::mem::replace(&mut is_seen[place], true) => &[],
                    Kind::Data(data) => data.constructors.as_deref().unwrap_or_default(),
                    Kind::Record(record) => record.constructor.as_slice(),
                    _ => &[],
                };
                for &name in constructors {
                    let constructor = eval.sig.handle(name);
                    fields.push(eval.type_of_def(constructor));
                    pending.extend(fields.last());
                }
            }
        }
        let is_relevant = !mentioned(eval, functions, fields.iter().copied().chain([own])).is_empty()
            && matches_along_paths(eval, &member.clauses);
        if is_relevant { Transported { own: Some(own), fields } } else { Transported::default() }
    }
}

impl Transported {
    pub(super) fn all(&self) -> impl Iterator<Item = Term> {
        self.own.iter().chain(&self.fields).copied()
    }
}

/// Each variable that is an index in the type of another, with that other.
pub(super) fn indices<'a>(eval: &mut Eval<'a>, context: Context<'a>) -> Vec<(u32, u32)> {
    let mut found = Vec::new();
    for (level, variable) in (0..).zip(context.variables_from(0)) {
        let ty = eval.whnf(variable.ty);
        if let Node::Def(family, _) = eval.node(ty)
            && let Some(data) = eval.sig.get(family).data()
        {
            let indices = eval.children(ty).skip(data.parameters as usize);
            found.extend(indices.filter_map(|index| Some((eval.as_var(index)?, level))));
        }
    }
    found
}
