//! What a pass may know besides the nodes.

use crate::tape::config::Shape;
use crate::tape::plan::{Algebra, Edges};
use crate::tape::{Op, Program};

/// The clearance on a tape that is long enough.
const USUAL_CLEARANCE: u64 = 512;

#[derive(Clone, Copy)]
pub(super) struct Context<'a> {
    pub(super) program: &'a Program,
    pub(super) edges: &'a Edges,
    pub(super) algebra: Algebra,
    pub(super) shape: Shape,
    pub(super) has_calls: bool,
    /// Whether every cell is zero whenever the first op is reached.
    pub(super) starts_blank: bool,
    /// The room that a guard checks for, unless more is needed.
    pub(super) clearance: u32,
    /// Whether the plan will be compiled to native code.
    pub(super) is_native: bool,
}

impl<'a> Context<'a> {
    pub(super) fn new(program: &'a Program, edges: &'a Edges, is_native: bool) -> Self {
        let config = &program.config;
        let clearance = match config.shape {
            Shape::Ring(size) if edges.is_empty() => (size / 16).min(USUAL_CLEARANCE),
            Shape::Open if edges.is_empty() => USUAL_CLEARANCE,
            // An edge that cannot be moved may be right beside the cells in use.
            _ => 0,
        };
        let has_calls = program.ops.iter().any(|op| matches!(op, Op::Call(_)));
        Self {
            program,
            edges,
            algebra: Algebra::new(config.cell_bits),
            shape: config.shape,
            has_calls,
            starts_blank: config.preload.is_empty() && !has_calls,
            clearance: clearance as u32,
            is_native,
        }
    }
}
