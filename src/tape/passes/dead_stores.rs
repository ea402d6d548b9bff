//! Removes assignments that are overwritten before anything can see them.

use crate::tape::plan::Node;

/// The most overwritten cells that are remembered. The bound keeps the pass linear.
const MAX_REMEMBERED: usize = 32;

/// Works backwards through straight-line code. Any other node may leave to the stepping machine or
/// go elsewhere, so every cell is live there.
pub(super) fn remove(nodes: &mut [Node]) {
    let mut overwritten: Vec<i32> = Vec::new();
    for node in nodes.iter_mut().rev() {
        match node {
            Node::Update(update) => {
                update.0.retain(|assignment| !overwritten.contains(&assignment.cell));
                overwritten.extend(update.0.iter().map(|assignment| assignment.cell));
                overwritten.drain(..overwritten.len().saturating_sub(MAX_REMEMBERED));
                for assignment in &update.0 {
                    overwritten.retain(|&cell| !assignment.value.reads(cell));
                }
            }
            // A read at the end of input may keep the cell, so it counts as a use.
            Node::Write(used) | Node::Read { cell: used, .. } => {
                overwritten.retain(|cell| cell != used)
            }
            Node::Print(_) | Node::Bind { .. } => {}
            _ => overwritten.clear(),
        }
    }
}
