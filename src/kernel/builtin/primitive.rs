//! `primitive` declarations.

use super::{Site, make_primitive, types, unfit};
use crate::diagnostic::{Fallible, Problem};
use crate::term::builtin::Primitive;
use crate::term::cube::{Binding, Cube};
use crate::term::{Def, Term};

const UNSUPPORTED: &[(&str, &str)] =
    &[("the identity type of Cubical Agda 2.7", "primDepIMin primConId primIdElim primIdFace primIdPath")];

fn named(name: &str) -> Option<Primitive> {
    Primitive::named(name)
        .or(Cube::named(name).filter(|cube| cube.binding() == Binding::Primitive).map(Primitive::Cube))
}

/// `def` has just been declared as a postulate, by a `primitive` signature.
pub(crate) fn declare_primitive(site: &mut Site<'_, '_>, def: Def) -> Fallible<()> {
    let definition = site.sig.get(def);
    let name = definition.name.text();
    if let Some((feature, _)) = UNSUPPORTED.iter().find(|(_, names)| names.split(' ').any(|known| known == name)) {
        return Err(Problem::unsupported(site.span, &format!("{feature} ({name})")));
    }
    let primitive = named(&name).filter(|known| !known.is_arithmetic() && !known.is_on_levels());
    let Some(primitive) = primitive else {
        return Err(Problem::error("unknown-primitive", site.span, format!("there is no primitive `{name}`")));
    };
    if definition.context_len > 0 {
        return Err(Problem::unsupported(site.span, "a primitive in a module with parameters"));
    }
    if definition.modality != Default::default() {
        return Err(unfit(site, def, "is a primitive, so it can have no modality"));
    }
    if primitive == Primitive::EraseEquality && site.options.safe && site.options.without_k {
        return Err(unfit(site, def, "implies K, so it is not safe under --without-K"));
    }
    if let Primitive::Cube(cube) = primitive {
        return super::cubical::bind(site, cube, def);
    }
    let expected = types::of_primitive(site, primitive)?;
    types::check(site, def, expected)?;
    make_primitive(site, primitive, def)
}

/// The type that a `primitive` of this name must have, from which the holes in its signature can be inferred.
pub(crate) fn expected_type(site: &mut Site<'_, '_>, def: Def) -> Option<Term> {
    let primitive = named(&site.sig.get(def).name.text())?;
    types::of_primitive(site, primitive).ok()
}
