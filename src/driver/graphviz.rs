//! The import graph for Graphviz, in the form that scripts expect of `agda --dependency-graph`.

use std::fmt::Write;

use rustc_hash::FxHashMap;

use super::{Error, Graph};

/// For each module, the shown modules that it imports and reaches by no longer way. A way may lead through modules
/// that are not shown. Every import has a lower number than its importer.
fn essential_edges(imports: &[Vec<usize>], is_shown: &[bool]) -> Vec<Vec<usize>> {
    let mut below: Vec<Vec<u64>> = Vec::with_capacity(imports.len());
    let mut edges: Vec<Vec<usize>> = Vec::with_capacity(imports.len());
    for (module, imported) in imports.iter().enumerate() {
        let nearest = |&import: &usize| if is_shown[import] { vec![import] } else { edges[import].clone() };
        let mut targets: Vec<usize> = imported.iter().flat_map(nearest).collect();
        // The highest first, since only a higher module can reach a lower.
        targets.sort_unstable_by(|left, right| right.cmp(left));
        let mut reached = vec![0u64; module.div_ceil(64)];
        targets.retain(|&target| {
            let is_new = reached[target / 64] & (1 << (target % 64)) == 0;
            if is_new {
                reached[target / 64] |= 1 << (target % 64);
                reached.iter_mut().zip(&below[target]).for_each(|(own, other)| *own |= other);
            }
            is_new
        });
        below.push(reached);
        edges.push(targets);
    }
    edges
}

impl Graph {
    /// The modules of these libraries, or all if none is named, without the imports that others imply.
    pub(crate) fn as_graphviz(&self, libraries: &[String]) -> Result<String, Error> {
        if let Some(name) = libraries.iter().find(|name| !self.units.iter().any(|unit| unit.libraries.contains(name))) {
            return Err(Error::Invalid(format!("no module that was checked is in a library named `{name}`")));
        }
        let is_wanted = |own: &[String]| libraries.is_empty() || own.iter().any(|name| libraries.contains(name));
        let is_shown: Vec<bool> = self.units.iter().map(|unit| is_wanted(&unit.libraries)).collect();
        let imports: Vec<Vec<usize>> =
            self.units.iter().map(|unit| unit.imports.iter().map(|id| id.0 as usize).collect()).collect();
        let edges = essential_edges(&imports, &is_shown);
        let shown = || (0..self.units.len()).filter(|&index| is_shown[index]);
        let numbers: FxHashMap<usize, usize> = shown().zip(0..).collect();
        let mut text = "digraph dependencies {\n".to_owned();
        for index in shown() {
            _ = writeln!(text, "   m{}[label=\"{}\"];", numbers[&index], self.units[index].name.replace('\\', "\\\\"));
        }
        for index in shown() {
            for target in edges[index].iter().rev() {
                _ = writeln!(text, "   m{} -> m{};", numbers[&index], numbers[target]);
            }
        }
        Ok(text + "}\n")
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn implied_imports_are_left_out_and_hidden_modules_are_passed_through() {
        let imports = [vec![], vec![0], vec![0, 1], vec![0, 2]];
        assert_eq!(essential_edges(&imports, &[true; 4]), [vec![], vec![0], vec![1], vec![2]]);
        assert_eq!(essential_edges(&imports, &[true, true, false, true])[3], [1]);
    }
}
