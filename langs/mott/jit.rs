//! The native engine: the busiest variables live in `xmm2` to `xmm15`.
//!
//! `rbx` holds the address of the numbers, and `rdi` that of the interrupt flag.

#![allow(unsafe_code)]

use std::cmp::Reverse;
use std::sync::atomic::AtomicBool;

use dynasmrt::{AssemblyOffset, DynamicLabel, DynasmApi};

use super::ir::Slot;
use super::numeric::{Numeric, NumericOp};
use super::operation::{Arithmetic, Comparison};
use crate::Interrupt;
use crate::native::{self, Assembler, Exits, Function, field, x64};

const FIRST_REGISTER: u8 = 2;
const REGISTER_COUNT: usize = 14;

pub(super) struct Native {
    function: Function,
    entries: Vec<AssemblyOffset>,
    variable_count: usize,
}

#[repr(C)]
struct State {
    numbers: *mut f64,
    interrupt: *const AtomicBool,
}

pub(super) fn compile(numeric: &Numeric) -> Option<Native> {
    let pinned = busiest_variables(numeric);
    let mut assembler = native::begin();
    x64!(assembler ; mov rbx, [rbp + field!(State, numbers)] ; mov rdi, [rbp + field!(State, interrupt)]);
    for (register, &slot) in (FIRST_REGISTER..).zip(&pinned) {
        x64!(assembler ; movsd Rx(register), QWORD [rbx + at(slot)]);
    }
    x64!(assembler ; jmp rsi);

    let labels = numeric.ops.iter().map(|_| assembler.new_dynamic_label()).collect();
    let mut emitter = Emitter { assembler, pinned: &pinned, labels, exits: Exits::default() };
    let entries = (0..).zip(&numeric.ops).map(|(pc, &op)| emitter.op(pc, op)).collect();

    let Emitter { mut assembler, exits, .. } = emitter;
    let leave = assembler.new_dynamic_label();
    exits.emit(&mut assembler, leave);
    x64!(assembler ; =>leave);
    for (register, &slot) in (FIRST_REGISTER..).zip(&pinned) {
        x64!(assembler ; movsd QWORD [rbx + at(slot)], Rx(register));
    }
    native::emit_return(&mut assembler);
    Some(Native {
        function: Function::new(assembler)?,
        entries,
        variable_count: numeric.variable_count,
    })
}

/// The variables that are used most, counting a use for more the more loops it is inside.
fn busiest_variables(numeric: &Numeric) -> Vec<Slot> {
    let mut loops_opened = vec![0_i32; numeric.ops.len()];
    for (pc, op) in numeric.ops.iter().enumerate() {
        if let NumericOp::Branch { target, .. } = *op
            && target as usize <= pc
        {
            loops_opened[target as usize] += 1;
            loops_opened[pc + 1] -= 1;
        }
    }
    let (mut depth, mut weights) = (0, vec![0_u64; numeric.variable_count]);
    for (op, opened) in numeric.ops.iter().zip(loops_opened) {
        depth += opened;
        let used: &[Slot] = match *op {
            NumericOp::Calculate { left, right, result, .. } => &[left, right, result],
            NumericOp::Branch { left, right, .. } => &[left, right],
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

fn at(slot: Slot) -> i32 {
    (slot as usize * size_of::<f64>()) as i32
}

struct Emitter<'a> {
    assembler: Assembler,
    pinned: &'a [Slot],
    labels: Vec<DynamicLabel>,
    exits: Exits,
}

impl Emitter<'_> {
    fn op(&mut self, pc: u32, op: NumericOp) -> AssemblyOffset {
        let start = self.assembler.offset();
        let step = self.exits.label(&mut self.assembler, pc);
        x64!(self.assembler ; =>self.labels[pc as usize]);
        match op {
            NumericOp::Set { result, number, guarded } => {
                x64!(self.assembler ; mov rax, QWORD number.to_bits() as i64 ; movq xmm0, rax);
                self.store(result, guarded, step);
            }
            NumericOp::Calculate { operator, left, right, result, guarded } => {
                self.calculate(operator, left, right, step);
                self.store(result, guarded, step);
            }
            NumericOp::Branch { comparison, left, right, target } => {
                if target <= pc {
                    x64!(self.assembler ; cmp BYTE [rdi], 0 ; jnz =>step);
                }
                let (left, right, target) =
                    (self.read(left, 0), self.read(right, 1), self.labels[target as usize]);
                // An unordered comparison is never "above", so only the other path has to test for one.
                match comparison {
                    Comparison::Equal => {
                        x64!(self.assembler ; ucomisd Rx(left), Rx(right) ; jp =>step ; je =>target)
                    }
                    Comparison::Less => {
                        x64!(self.assembler ; ucomisd Rx(right), Rx(left) ; ja =>target ; jp =>step)
                    }
                    Comparison::Greater => {
                        x64!(self.assembler ; ucomisd Rx(left), Rx(right) ; ja =>target ; jp =>step)
                    }
                }
            }
            NumericOp::Pass => {}
            NumericOp::Step => x64!(self.assembler ; jmp =>step),
        }
        start
    }

    /// Leaves the result in `xmm0`.
    fn calculate(&mut self, operator: Arithmetic, left: Slot, right: Slot, step: DynamicLabel) {
        let (left, right) = (self.read(left, 0), self.read(right, 1));
        x64!(self.assembler ; movaps xmm0, Rx(left));
        match operator {
            Arithmetic::Add => x64!(self.assembler ; addsd xmm0, Rx(right)),
            Arithmetic::Subtract => x64!(self.assembler ; subsd xmm0, Rx(right)),
            Arithmetic::Multiply => x64!(self.assembler ; mulsd xmm0, Rx(right)),
            // Doubling the bits drops the sign, so both zeros and nothing else become 0.
            Arithmetic::Divide => {
                x64!(self.assembler ; movq rax, Rx(right) ; add rax, rax ; jz =>step ; divsd xmm0, Rx(right))
            }
        }
        x64!(self.assembler ; ucomisd xmm0, xmm0 ; jp =>step);
    }

    /// Stores `xmm0` in a variable.
    fn store(&mut self, slot: Slot, guarded: bool, step: DynamicLabel) {
        if guarded {
            let held = self.read(slot, 1);
            x64!(self.assembler ; ucomisd Rx(held), Rx(held) ; jp =>step);
        }
        match self.register(slot) {
            Some(register) => x64!(self.assembler ; movaps Rx(register), xmm0),
            None => x64!(self.assembler ; movsd QWORD [rbx + at(slot)], xmm0),
        }
    }

    /// The register that holds a variable, which is `scratch` if it has none of its own.
    fn read(&mut self, slot: Slot, scratch: u8) -> u8 {
        self.register(slot).unwrap_or_else(|| {
            x64!(self.assembler ; movsd Rx(scratch), QWORD [rbx + at(slot)]);
            scratch
        })
    }

    fn register(&self, slot: Slot) -> Option<u8> {
        self.pinned
            .iter()
            .position(|&pinned| pinned == slot)
            .map(|index| FIRST_REGISTER + index as u8)
    }
}

impl Native {
    /// Runs from statement `pc`, and returns the one that the stepping machine must take next.
    pub(super) fn run(&self, pc: usize, numbers: &mut [f64], interrupt: &Interrupt) -> usize {
        let numbers = numbers[..self.variable_count].as_mut_ptr();
        let mut state = State { numbers, interrupt: &*interrupt.flag };
        // SAFETY: `compile` wrote the code for this state, and every statement is an entry. It
        // addresses only the program's slots, for all of which `numbers` was just seen to have room.
        unsafe { self.function.call(&mut state, self.entries[pc]) as usize }
    }
}
