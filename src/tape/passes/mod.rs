//! The optimiser. Each pass is one sweep that does a bounded amount of work for each node.

mod closed_forms;
mod combine;
mod dead_stores;
mod facts;
mod fold;
mod guards;
mod known_values;
mod paths;
mod skip_turns;
mod unroll;

use super::plan::{Algebra, Edges, Plan};
use super::{Op, Program};
use crate::{Engine, Interrupt};

/// Plans of more nodes than this get one round of simplification, and no unrolling or skips.
const LARGE_PLAN: usize = 20_000;

/// Optimises a program. Gives `None` if it is too large for that to pay, or on an interrupt.
pub(super) fn plan(
    program: &Program,
    engine: Engine,
    interrupt: &Interrupt,
    edges: &Edges,
) -> Option<Plan> {
    let config = &program.config;
    let algebra = Algebra::new(config.cell_bits);
    let starts_blank =
        config.preload.is_empty() && !program.ops.iter().any(|op| matches!(op, Op::Call(_)));

    let mut nodes = combine::combine(fold::fold(program, algebra, edges)?, algebra);
    let is_large = nodes.len() > LARGE_PLAN;
    for round in 0..if is_large { 1 } else { 3 } {
        // The VM has ops of its own for the loops that would be unrolled.
        if round == 2 && engine != Engine::Vm {
            nodes = unroll::unroll(nodes);
        }
        if interrupt.is_raised() {
            return None;
        }
        nodes = known_values::propagate(nodes, algebra, config.shape, starts_blank);
        dead_stores::remove(&mut nodes);
        nodes = combine::combine(nodes, algebra);
    }
    if !is_large && matches!(algebra, Algebra::Wrapping(_)) {
        nodes = skip_turns::insert(nodes, algebra, config.shape);
    }
    let clearance = if edges.is_empty() { guards::clearance(config.shape) } else { 0 };
    Some(Plan::new(guards::place(nodes, clearance, algebra), clearance, program.ops.len()))
}
