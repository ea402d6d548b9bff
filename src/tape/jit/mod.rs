//! The native engine for x86-64, for cells of 8, 16, 32 and 64 bits.
//!
//! | Register | Holds |
//! | --- | --- |
//! | `rbx` | the address of the cell at the head |
//! | `r12`, `r13` | the lowest and highest such address with the plan's clearance to spare |
//! | `r14` | the address of the interrupt flag |
//! | `rbp` | the [`State`] |
//! | `rax`, `rdx` | scratch |
//! | the rest | copies of cells |

#![allow(unsafe_code)]

mod assign;
mod cells;
mod emit;
mod registers;
mod scan;
mod skip;

use std::marker::PhantomData;
use std::sync::atomic::AtomicBool;

use dynasmrt::AssemblyOffset;

use super::cell::Cell;
use super::driver::Code;
use super::machine::CellMachine;
use super::memory::MARGIN;
use super::plan::Plan;
use crate::native::Function;
use crate::{Runtime, Stop};

/// The result of code that saw an interrupt, or whose input or output failed.
const STOPPED: u32 = u32::MAX;

/// What [`read`] returns in place of a byte.
const END_OF_INPUT: i32 = -1;
const READ_FAILED: i32 = -2;

/// Native code for one plan, whose texts it points into.
pub(super) struct Native<'a, C> {
    function: Function,
    entries: Vec<AssemblyOffset>,
    /// For each binding, the address that it leads to.
    binding_targets: Vec<*const u8>,
    clearance: usize,
    plan: PhantomData<(&'a Plan, C)>,
}

#[repr(C)]
struct State<'r, 'io> {
    head: *mut u8,
    lowest: *const u8,
    highest: *const u8,
    interrupt: *const AtomicBool,
    /// Where slot 0 would be.
    slots: *mut u32,
    binding_targets: *const *const u8,
    runtime: &'r mut Runtime<'io>,
    failure: Option<Stop>,
}

/// Compiles a plan, if the machine's cells are whole words and the system allows it.
pub(super) fn compile<'a, C: Cell>(
    plan: &'a Plan,
    machine: &CellMachine<C>,
) -> Option<Native<'a, C>> {
    let size = cells::Size::of(machine.tape.width.bits?)
        .filter(|size| size.bytes() as usize == size_of::<C>())?;
    let emitted = emit::emit(plan, &machine.program, size);
    let function = Function::new(emitted.assembler)?;
    let binding_targets =
        emitted.binding_targets.iter().map(|&offset| function.address(offset)).collect();
    Some(Native {
        function,
        entries: emitted.entries,
        binding_targets,
        clearance: plan.clearance as usize,
        plan: PhantomData,
    })
}

impl<C: Cell> Code<C> for Native<'_, C> {
    fn run(
        &mut self,
        entry: usize,
        machine: &mut CellMachine<C>,
        runtime: &mut Runtime<'_>,
    ) -> Result<usize, Stop> {
        let slot_base = machine.slot_base();
        let tape = &mut machine.tape;
        let (cells, last) = (tape.cells.as_mut_ptr(), tape.last());
        let mut state = State {
            head: cells.wrapping_add(tape.head).cast(),
            lowest: cells.wrapping_add(MARGIN + self.clearance).cast(),
            highest: cells.wrapping_add(last).wrapping_sub(self.clearance).cast(),
            interrupt: &*runtime.interrupt().flag,
            slots: machine.slots.as_mut_ptr().wrapping_add(slot_base),
            binding_targets: self.binding_targets.as_ptr(),
            runtime,
            failure: None,
        };
        // SAFETY: `emit` wrote the code for this state and cell size. The driver has made the room
        // that this entry needs, and from there the plan's guards keep every access in the window,
        // except that a scan reads into the margin, whose zeros stop it. The code stays within one
        // routine, whose slots are all in `machine.slots`, and a slot holds 0 or a binding's number.
        let node = unsafe { self.function.call(&mut state, self.entries[entry]) };
        if node == STOPPED {
            return Err(state.failure.unwrap_or_else(|| state.runtime.interruption()));
        }
        tape.head = (state.head.addr() - cells.addr()) / size_of::<C>();
        Ok(node as usize)
    }
}

impl State<'_, '_> {
    fn failed(&mut self, result: Result<(), Stop>) -> bool {
        result.map_err(|stop| self.failure = Some(stop)).is_err()
    }
}

extern "sysv64" fn write(state: &mut State<'_, '_>, value: u32) -> bool {
    let result = state.runtime.write(&[value as u8]);
    state.failed(result)
}

#[allow(clippy::ptr_arg, reason = "a slice cannot be passed in one register")]
extern "sysv64" fn print(state: &mut State<'_, '_>, text: &Vec<u8>) -> bool {
    let result = state.runtime.write(text);
    state.failed(result)
}

extern "sysv64" fn read(state: &mut State<'_, '_>) -> i32 {
    match state.runtime.read_byte() {
        Ok(byte) => byte.map_or(END_OF_INPUT, i32::from),
        Err(stop) => {
            state.failure = Some(stop);
            READ_FAILED
        }
    }
}
