//! The portable engine.

use super::numeric::{Numeric, NumericOp};
use super::operation::Arithmetic;
use crate::Interrupt;

/// Runs from statement `pc`, and returns the one that the stepping machine must take next.
pub(super) fn run(
    numeric: &Numeric,
    mut pc: usize,
    numbers: &mut [f64],
    interrupt: &Interrupt,
) -> usize {
    loop {
        let (result, number, guarded) = match numeric.ops[pc] {
            NumericOp::Set { result, number, guarded } => (result, number, guarded),
            NumericOp::Calculate { operator, left, right, result, guarded } => {
                let (left, right) = (numbers[left as usize], numbers[right as usize]);
                if operator == Arithmetic::Divide && right == 0.0 {
                    return pc;
                }
                (result, operator.apply(left, right), guarded)
            }
            NumericOp::Branch { comparison, left, right, target } => {
                let (left, right) = (numbers[left as usize], numbers[right as usize]);
                if left.is_nan() || right.is_nan() || interrupt.is_raised() {
                    return pc;
                }
                pc = if comparison.holds(left, right) { target as usize } else { pc + 1 };
                continue;
            }
            NumericOp::Pass => {
                pc += 1;
                continue;
            }
            NumericOp::Step => return pc,
        };
        let held = &mut numbers[result as usize];
        if number.is_nan() || (guarded && held.is_nan()) {
            return pc;
        }
        *held = number;
        pc += 1;
    }
}
