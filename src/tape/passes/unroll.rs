//! Unrolls short loops that walk along the tape.
//!
//! `while [0] { body }` becomes `while [0] { body; if [0] { body; … } }`, which is always the same.
//! The turns then share one guard, and what one turn stores is known to the next.

use crate::tape::plan::{Block, Node};

const TURNS: usize = 4;
const MAX_BODY_COST: usize = 12;

pub(super) fn unroll(nodes: Vec<Node>) -> Vec<Node> {
    let mut unrolled: Vec<Node> = Vec::with_capacity(nodes.len());
    for node in nodes {
        if let Node::Close { .. } = node
            && let [
                ..,
                Node::Open(block),
                Node::Segment { pc, room, .. },
                Node::Update(update),
                shift @ Node::Shift(_),
            ] = &unrolled[..]
            && block.repeats
            && update.cost() <= MAX_BODY_COST
        {
            // A later turn counts on the turns before it, so it cannot be entered from outside.
            let segment = Node::Segment { pc: *pc, room: *room, is_entry: false };
            let turn = [
                Node::Open(Block { repeats: false, ..*block }),
                segment,
                Node::Update(update.clone()),
                shift.clone(),
            ];
            (1..TURNS).for_each(|_| unrolled.extend_from_slice(&turn));
            unrolled.extend((1..TURNS).map(|_| node.clone()));
        }
        unrolled.push(node);
    }
    unrolled
}
