//! The strongly connected components of a graph, by Kosaraju's two passes. Neither recurses, since
//! a path can be as long as a script.

use std::collections::HashSet;
use std::hash::Hash;

use crate::analysis::Map;

/// For each node, the root that stands for its component.
pub(super) fn components<N: Copy + Eq + Hash>(edges: &[(N, N)]) -> Map<N, N> {
    let mut previous = neighbours(edges.iter().map(|&(from, to)| (to, from)));
    let mut components = Map::default();
    for root in finishing_order(edges).into_iter().rev() {
        let mut pending = vec![root];
        while let Some(node) = pending.pop() {
            components.entry(node).or_insert(root);
            pending.extend(previous.remove(&node).unwrap_or_default());
        }
    }
    components
}

/// The nodes in the order in which a depth-first search is done with them.
fn finishing_order<N: Copy + Eq + Hash>(edges: &[(N, N)]) -> Vec<N> {
    let mut next = neighbours(edges.iter().copied());
    let (mut order, mut seen) = (Vec::new(), HashSet::new());
    for &(start, _) in edges {
        let mut path = Vec::from_iter(seen.insert(start).then_some(start));
        while let Some(node) = path.last() {
            match next.get_mut(node).and_then(Vec::pop) {
                Some(following) => path.extend(seen.insert(following).then_some(following)),
                None => order.extend(path.pop()),
            }
        }
    }
    order
}

fn neighbours<N: Eq + Hash>(edges: impl Iterator<Item = (N, N)>) -> Map<N, Vec<N>> {
    let mut lists = Map::<N, Vec<N>>::default();
    edges.for_each(|(from, to)| lists.entry(from).or_default().push(to));
    lists
}
