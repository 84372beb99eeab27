//! The groups of mutually recursive definitions, by Kosaraju's algorithm.

/// The strongly connected components that contain a cycle, in the order of [`all`].
pub(super) fn cyclic(graph: &[Vec<usize>]) -> Vec<Vec<usize>> {
    if graph.iter().all(Vec::is_empty) {
        return Vec::new();
    }
    let mut components = all(graph);
    components.retain(|component| component.len() > 1 || graph[component[0]].contains(&component[0]));
    components
}

/// The strongly connected components, each in ascending order, and after those that it reaches.
pub(super) fn all(graph: &[Vec<usize>]) -> Vec<Vec<usize>> {
    let mut reversed = vec![Vec::new(); graph.len()];
    for (node, successors) in graph.iter().enumerate() {
        successors.iter().for_each(|&successor| reversed[successor].push(node));
    }
    let mut seen = vec![false; graph.len()];
    let mut components = Vec::new();
    for root in finishing_order(graph).into_iter().rev() {
        let mut component = post_order(&reversed, root, &mut seen);
        if !component.is_empty() {
            component.sort_unstable();
            components.push(component);
        }
    }
    components.reverse();
    components
}

/// For each node, whether it is in a set that every cycle passes through: the targets of back edges.
pub(super) fn loop_heads(graph: &[Vec<usize>]) -> Vec<bool> {
    let mut finish = vec![0; graph.len()];
    finishing_order(graph).into_iter().enumerate().for_each(|(time, node)| finish[node] = time);
    let mut is_head = vec![false; graph.len()];
    for (node, successors) in graph.iter().enumerate() {
        successors.iter().for_each(|&successor| is_head[successor] |= finish[successor] >= finish[node]);
    }
    is_head
}

fn finishing_order(graph: &[Vec<usize>]) -> Vec<usize> {
    let mut seen = vec![false; graph.len()];
    (0..graph.len()).flat_map(|root| post_order(graph, root, &mut seen)).collect()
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
        assert_eq!(super::cyclic(&graph), [vec![4], vec![1, 2]]);
    }

    #[test]
    fn every_cycle_has_a_head() {
        let graph = [vec![1], vec![2], vec![0, 1, 3], vec![3]];
        assert_eq!(super::loop_heads(&graph), [true, true, false, true]);
    }
}
