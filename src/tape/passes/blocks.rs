//! Questions about how a plan's blocks nest, each answered for all of them in one sweep.

use crate::tape::plan::Node;

/// For each `Open`, the index of its `Close`, and the other way round.
pub(in crate::tape) fn partners(nodes: &[Node]) -> Vec<usize> {
    let (mut partners, mut open) = (vec![0; nodes.len()], Vec::new());
    for (index, node) in nodes.iter().enumerate() {
        match node {
            Node::Open(_) => open.push(index),
            Node::Close { .. } => {
                let start = open.pop().expect("blocks are paired");
                (partners[start], partners[index]) = (index, start);
            }
            _ => {}
        }
    }
    partners
}

/// For each `Open`, whether its block and all those inside it leave the head where they found it.
///
/// That is so for every balanced block. It is so for an unbalanced one too if what unbalanced it
/// has been removed, or was only a move near a wall.
pub(super) fn keep_the_head(nodes: &[Node]) -> Vec<bool> {
    let mut keeps = vec![false; nodes.len()];
    // Each open block, with how far the head has moved in it if that is known.
    let mut open: Vec<(usize, Option<i64>)> = Vec::new();
    for (index, node) in nodes.iter().enumerate() {
        let distance = match *node {
            Node::Open(_) => {
                open.push((index, Some(0)));
                continue;
            }
            Node::Close { .. } => {
                let (start, moved) = open.pop().expect("blocks are paired");
                keeps[start] = moved == Some(0);
                keeps[start].then_some(0)
            }
            Node::Shift(distance) => Some(i64::from(distance)),
            Node::Scan { .. }
            | Node::Target(_)
            | Node::Jump { .. }
            | Node::Dispatch { .. }
            | Node::Call { .. }
            | Node::Return { .. }
            | Node::Leave(_) => None,
            _ => continue,
        };
        if let Some((_, moved)) = open.last_mut() {
            *moved = moved.zip(distance).map(|(moved, distance)| moved + distance);
        }
    }
    keeps
}
