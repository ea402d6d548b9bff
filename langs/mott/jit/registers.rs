//! Chooses the variables that live in registers.

use std::cmp::Reverse;

use crate::langs::mott::fast::{FastOp, FastProgram};
use crate::langs::mott::ir::Slot;

/// They take `xmm2` to `xmm15`.
pub(super) const FIRST_REGISTER: u8 = 2;
const REGISTER_COUNT: usize = 14;

/// The variables that are used most, counting a use for more the more loops it is inside.
pub(super) fn busiest_variables(program: &FastProgram) -> Vec<Slot> {
    let mut loops_opened = vec![0_i32; program.ops.len()];
    for (pc, op) in program.ops.iter().enumerate() {
        if let FastOp::Branch { target, .. } = *op
            && target as usize <= pc
        {
            loops_opened[target as usize] += 1;
            loops_opened[pc + 1] -= 1;
        }
    }
    let (mut depth, mut weights) = (0, vec![0_u64; program.variable_count]);
    for (op, opened) in program.ops.iter().zip(loops_opened) {
        depth += opened;
        let used: &[Slot] = match *op {
            FastOp::Calculate { left, right, result, .. } => &[left, right, result],
            FastOp::Branch { left, right, .. } => &[left, right],
            _ => &[],
        };
        used.iter().for_each(|&slot| weights[slot as usize] += 1 << (3 * depth.min(10)));
    }
    let mut slots: Vec<Slot> =
        (0..weights.len() as Slot).filter(|&slot| weights[slot as usize] > 0).collect();
    slots.sort_by_key(|&slot| Reverse(weights[slot as usize]));
    slots.truncate(REGISTER_COUNT);
    slots
}
