//! What the two faster engines share: the program as it acts on an array of doubles.
//!
//! In that array a variable that is unset or a string is NaN. NaN spreads through arithmetic and
//! fails every comparison, so one test of the result stands in for all the type checks. Whenever a
//! NaN turns up, the stepping machine takes that statement, and finds out what it meant.

use super::ir::{Ir, Op, PREDEFINED, Slot, Value};
use super::machine::Machine;
use super::operation::{Arithmetic, Comparison};
use crate::language::engine::FastPath;
use crate::{Interrupt, Runtime};

pub(super) struct Numeric {
    /// One for each statement, and a `Step` for the end.
    pub(super) ops: Vec<NumericOp>,
    pub(super) variable_count: usize,
}

/// `guarded` marks a result variable that may hold a string, and so must not be NaN beforehand.
#[derive(Clone, Copy, Debug)]
pub(super) enum NumericOp {
    Set { result: Slot, number: f64, guarded: bool },
    Calculate { operator: Arithmetic, left: Slot, right: Slot, result: Slot, guarded: bool },
    Branch { comparison: Comparison, left: Slot, right: Slot, target: u32 },
    Pass,
    Step,
}

impl Numeric {
    pub(super) fn new(ir: &Ir) -> Self {
        let mut may_be_text = vec![false; ir.variables.len()];
        may_be_text[..PREDEFINED.len()].fill(true);
        for op in &ir.ops {
            if let Op::ReadText(slot) | Op::Declare(slot, Value::Text(_)) = *op {
                may_be_text[slot as usize] = true;
            }
        }
        let ops = ir.ops.iter().map(|op| match *op {
            Op::Declare(result, Value::Number(number)) => {
                NumericOp::Set { result, number, guarded: may_be_text[result as usize] }
            }
            Op::Calculate { operator, left, right, result } => NumericOp::Calculate {
                operator,
                left,
                right,
                result,
                guarded: may_be_text[result as usize],
            },
            Op::Branch { comparison, left, right, label } => {
                NumericOp::Branch { comparison, left, right, target: label + 1 }
            }
            Op::Label => NumericOp::Pass,
            _ => NumericOp::Step,
        });
        Self { ops: ops.chain([NumericOp::Step]).collect(), variable_count: ir.variables.len() }
    }
}

/// Keeps the array of doubles and the machine's variables in step around `run`, which goes from one
/// statement until it reaches one that it must leave to the machine, and returns that one's index.
pub(super) fn fast_path(
    ir: &Ir,
    run: impl Fn(usize, &mut [f64], &Interrupt) -> usize,
) -> impl FastPath<Machine> {
    let mut numbers = vec![f64::NAN; ir.variables.len()];
    let mut written_by_machine: Option<Slot> = None;
    let hand_over = |machine: &mut Machine, numbers: &[f64], slot: usize| {
        if !numbers[slot].is_nan() {
            machine.variables[slot] = Some(Value::Number(numbers[slot]));
        }
    };
    move |machine: &mut Machine, runtime: &mut Runtime<'_>| {
        if let Some(slot) = written_by_machine {
            numbers[slot as usize] = match machine.variables[slot as usize] {
                Some(Value::Number(number)) => number,
                _ => f64::NAN,
            };
        }
        machine.pc = run(machine.pc, &mut numbers, runtime.interrupt());
        let Some(op) = ir.ops.get(machine.pc) else { return Ok(()) };
        op.reads().chain(op.writes()).for_each(|slot| hand_over(machine, &numbers, slot as usize));
        if op.reads().any(|slot| machine.variables[slot as usize].is_none()) {
            // The fault that is coming suggests a name from among all the variables that are set.
            (0..numbers.len()).for_each(|slot| hand_over(machine, &numbers, slot));
        }
        written_by_machine = op.writes();
        Ok(())
    }
}
