//! Finds the labels that always jump to the same place.

use super::dominators::Dominators;
use crate::tape::{Binding, Op, Program};

/// Replaces a label with a jump, and its bindings with nothing, when every binding of its slot has
/// one target and one of them is made on every path to the label.
pub(super) fn fix_constant_bindings(program: &mut Program) {
    let by_slot = program.bindings_by_slot();
    let dominators = Dominators::new(&control_flow_graph(program, &by_slot));
    let mut made_at = vec![Vec::new(); by_slot.len()];
    for (pc, op) in program.ops.iter().enumerate() {
        if let Op::Bind(binding) = op {
            made_at[program.bindings[*binding as usize].slot as usize].push(pc);
        }
    }

    let mut ops = program.ops.clone();
    for (pc, op) in program.ops.iter().enumerate() {
        let Op::Label(slot) = *op else { continue };
        let (bindings, binds) = (&by_slot[slot as usize], &made_at[slot as usize]);
        if let Some(target) = bindings.first().and_then(|binding| binding.target)
            && bindings.iter().all(|binding| binding.target == Some(target))
            && binds.iter().any(|&bind| dominators.dominates(bind + 1, pc + 1))
        {
            ops[pc] = Op::Jump(target);
            binds.iter().for_each(|&bind| ops[bind] = Op::Pass);
        }
    }
    program.ops = ops;
}

/// Every edge that a run might take. Node 0 leads to each routine, and node `pc + 1` is an op.
fn control_flow_graph(program: &Program, by_slot: &[Vec<&Binding>]) -> Vec<(u32, u32)> {
    let mut edges: Vec<(u32, u32)> =
        program.routines.iter().map(|routine| (0, routine.start + 1)).collect();
    for (node, op) in (1..).zip(&program.ops) {
        match *op {
            Op::JumpIfZero(target) | Op::JumpIfNonzero(target) | Op::Jump(target) => {
                edges.push((node, target + 1));
            }
            Op::Label(slot) => {
                let targets = by_slot[slot as usize].iter().filter_map(|binding| binding.target);
                edges.extend(targets.map(|target| (node, target + 1)));
            }
            _ => {}
        }
        if !matches!(op, Op::Jump(_) | Op::Return) {
            edges.push((node, node + 1));
        }
    }
    edges
}
