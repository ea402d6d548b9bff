//! The native engine.
//!
//! | Register | Holds |
//! | --- | --- |
//! | `rbx` | the address of the variables' words |
//! | `rdi` | the address of the interrupt flag |
//! | `r8`, `r9` | the words `UNSET` and `FIRST_STRING` |
//! | `xmm2` to `xmm15` | the busiest variables |
//! | `rax`, `rdx`, `xmm0`, `xmm1` | scratch |

#![allow(unsafe_code)]

mod emit;
mod registers;

use dynasmrt::AssemblyOffset;
use emit::State;

use super::fast::{FastOp, FastProgram};
use super::machine::Machine;
use crate::language::engine::FastPath;
use crate::native::Function;
use crate::{Runtime, Stop};

pub(super) struct Native<'a> {
    program: &'a FastProgram,
    function: Function,
    /// Where each statement's code starts.
    entries: Vec<AssemblyOffset>,
}

pub(super) fn compile(program: &FastProgram) -> Option<Native<'_>> {
    let (assembler, entries) = emit::emit(program);
    Some(Native { program, function: Function::new(assembler)?, entries })
}

impl FastPath<Machine> for Native<'_> {
    #[inline]
    fn run(&mut self, machine: &mut Machine, runtime: &mut Runtime<'_>) -> Result<(), Stop> {
        if matches!(self.program.ops[machine.pc], FastOp::Step) {
            return Ok(());
        }
        let words = machine.variables.words[..self.program.variable_count].as_mut_ptr();
        let mut state = State { words, interrupt: &*runtime.interrupt().flag };
        // SAFETY: `emit` wrote the code for this state, and every statement is an entry. It
        // addresses only the program's slots, for all of which `words` was just seen to have room.
        machine.pc = unsafe { self.function.call(&mut state, self.entries[machine.pc]) } as usize;
        Ok(())
    }
}
