//! Which nodes of a graph lie on every path to which others, by Lengauer and Tarjan's algorithm.
//!
//! The graph crates offer an iterative method that is quadratic on deeply nested loops.

const NONE: u32 = u32::MAX;

/// The dominator tree, as the interval that each node's subtree takes in a preorder walk.
pub(super) struct Dominators {
    /// Each node's number in the depth-first search, by which `intervals` is indexed.
    numbers: Vec<u32>,
    intervals: Vec<(u32, u32)>,
}

impl Dominators {
    /// Analyses the graph with these edges, which are sorted by source. Node 0 is its root.
    pub(super) fn new(edges: &[(u32, u32)]) -> Self {
        let (numbers, parents) = search(edges);
        let number = |node: u32| numbers[node as usize];
        let mut reversed: Vec<(u32, u32)> = edges
            .iter()
            .filter(|edge| number(edge.0) != NONE)
            .map(|&(from, to)| (number(to), number(from)))
            .collect();
        reversed.sort_unstable();
        let intervals = subtree_intervals(&immediate_dominators(&parents, &reversed));
        Self { numbers, intervals }
    }

    /// Whether every path from the root to `node` passes `gate`.
    pub(super) fn dominates(&self, gate: usize, node: usize) -> bool {
        let interval = |node: usize| self.intervals.get(*self.numbers.get(node)? as usize);
        interval(gate)
            .zip(interval(node))
            .is_some_and(|(gate, node)| (gate.0..gate.1).contains(&node.0))
    }
}

fn edges_from(edges: &[(u32, u32)], node: u32) -> impl Iterator<Item = u32> {
    let first = edges.partition_point(|edge| edge.0 < node);
    edges[first..].iter().take_while(move |edge| edge.0 == node).map(|edge| edge.1)
}

/// Numbers the nodes depth first. Returns the numbers by node, and the parents by number.
fn search(edges: &[(u32, u32)]) -> (Vec<u32>, Vec<u32>) {
    let nodes = edges.iter().map(|&(from, to)| from.max(to)).max().unwrap_or(0) as usize + 1;
    let (mut numbers, mut parents) = (vec![NONE; nodes], Vec::new());
    let mut pending = vec![(0, 0)];
    while let Some((node, parent)) = pending.pop() {
        if numbers[node as usize] == NONE {
            let number = parents.len() as u32;
            numbers[node as usize] = number;
            parents.push(parent);
            pending.extend(edges_from(edges, node).map(|next| (next, number)));
        }
    }
    (numbers, parents)
}

fn immediate_dominators(parents: &[u32], reversed: &[(u32, u32)]) -> Vec<u32> {
    let count = parents.len();
    let numbers: Vec<u32> = (0..count as u32).collect();
    let mut forest = Forest {
        ancestor: vec![NONE; count],
        best: numbers.clone(),
        semi: numbers,
        path: Vec::new(),
    };
    let mut waiting: Vec<Vec<u32>> = vec![Vec::new(); count];
    let mut dominators = vec![0; count];
    for node in (1..count).rev() {
        for source in edges_from(reversed, node as u32) {
            let best = forest.best_above(source);
            forest.semi[node] = forest.semi[node].min(forest.semi[best]);
        }
        waiting[forest.semi[node] as usize].push(node as u32);
        forest.ancestor[node] = parents[node];
        for child in std::mem::take(&mut waiting[parents[node] as usize]) {
            let best = forest.best_above(child);
            let deferred = forest.semi[best] < forest.semi[child as usize];
            dominators[child as usize] = if deferred { best as u32 } else { parents[node] };
        }
    }
    for node in 1..count {
        if dominators[node] != forest.semi[node] {
            dominators[node] = dominators[dominators[node] as usize];
        }
    }
    dominators
}

/// The part of the search tree that has been processed, with its paths compressed.
struct Forest {
    ancestor: Vec<u32>,
    /// The node with the least semidominator on the compressed part of each node's path.
    best: Vec<u32>,
    semi: Vec<u32>,
    path: Vec<usize>,
}

impl Forest {
    /// The node with the least semidominator between `node` and its tree's root.
    fn best_above(&mut self, node: u32) -> usize {
        let mut top = node as usize;
        while self.ancestor[top] != NONE && self.ancestor[self.ancestor[top] as usize] != NONE {
            self.path.push(top);
            top = self.ancestor[top] as usize;
        }
        while let Some(below) = self.path.pop() {
            let above = self.ancestor[below] as usize;
            if self.semi[self.best[above] as usize] < self.semi[self.best[below] as usize] {
                self.best[below] = self.best[above];
            }
            self.ancestor[below] = self.ancestor[above];
        }
        self.best[node as usize] as usize
    }
}

/// A dominator's number is below those of its subtree, so two sweeps stand in for a tree walk.
fn subtree_intervals(dominators: &[u32]) -> Vec<(u32, u32)> {
    let mut sizes = vec![1; dominators.len()];
    for node in (1..dominators.len()).rev() {
        sizes[dominators[node] as usize] += sizes[node];
    }
    let mut intervals = vec![(0, 1); dominators.len()];
    for node in 1..dominators.len() {
        let end_so_far = &mut intervals[dominators[node] as usize].1;
        let start = *end_so_far;
        *end_so_far += sizes[node];
        intervals[node] = (start, start + 1);
    }
    intervals
}

#[cfg(test)]
mod tests {
    use super::*;

    fn reaches(edges: &[(u32, u32)], goal: u32, avoiding: u32) -> bool {
        let mut seen = vec![0];
        for _ in 0..edges.len() {
            for &(from, to) in edges {
                if from != avoiding && seen.contains(&from) && !seen.contains(&to) {
                    seen.push(to);
                }
            }
        }
        seen.contains(&goal)
    }

    #[test]
    fn agrees_with_the_definition_on_random_graphs() {
        let mut random = fastrand::Rng::with_seed(1);
        for _ in 0..500 {
            let mut edges: Vec<_> = (0..16).map(|_| (random.u32(0..9), random.u32(1..9))).collect();
            edges.sort_unstable();
            let dominators = Dominators::new(&edges);
            for (gate, node) in (0..9).flat_map(|gate| (1..9).map(move |node| (gate, node))) {
                let expected =
                    reaches(&edges, node, NONE) && (gate == node || !reaches(&edges, node, gate));
                assert_eq!(
                    dominators.dominates(gate as usize, node as usize),
                    expected,
                    "{edges:?}"
                );
            }
        }
    }
}
