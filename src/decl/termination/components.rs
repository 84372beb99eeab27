//! The groups of mutually recursive definitions, by Kosaraju's algorithm.

/// The strongly connected components that contain a cycle, each in ascending order.
pub(super) fn cyclic(graph: &[Vec<usize>]) -> Vec<Vec<usize>> {
    if graph.iter().all(Vec::is_empty) {
        return Vec::new();
    }
    let mut reversed = vec![Vec::new(); graph.len()];
    for (node, successors) in graph.iter().enumerate() {
        successors.iter().for_each(|&successor| reversed[successor].push(node));
    }
    let mut seen = vec![false; graph.len()];
    let finished: Vec<usize> = (0..graph.len()).flat_map(|root| post_order(graph, root, &mut seen)).collect();
    seen.fill(false);
    let mut components = Vec::new();
    for &root in finished.iter().rev() {
        let mut component = post_order(&reversed, root, &mut seen);
        if component.len() > 1 || component.len() == 1 && graph[root].contains(&root) {
            component.sort_unstable();
            components.push(component);
        }
    }
    components.sort_unstable();
    components
}

/// The nodes not seen before that `root` reaches.
fn post_order(graph: &[Vec<usize>], root: usize, seen: &mut [bool]) -> Vec<usize> {
    let (mut order, mut path) = (Vec::new(), Vec::new());
    if !std::mem::replace(&mut seen[root], true) {
        path.push((root, graph[root].iter()));
    }
    while let Some((node, successors)) = path.last_mut() {
        match successors.find(|&&successor| !std::mem::replace(&mut seen[successor], true)) {
            Some(&next) => path.push((next, graph[next].iter())),
            None => {
                order.push(*node);
                path.pop();
            }
        }
    }
    order
}

#[cfg(test)]
mod tests {
    #[test]
    fn only_components_with_a_cycle_are_kept() {
        let graph = [vec![1], vec![2], vec![1, 3], vec![4], vec![4]];
        assert_eq!(super::cyclic(&graph), [vec![1, 2], vec![4]]);
    }
}
