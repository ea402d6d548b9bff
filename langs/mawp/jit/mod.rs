//! The native engine: blocks as x86-64 code.
//!
//! | Register | Holds |
//! | --- | --- |
//! | `rbx` | the address of the stack's words |
//! | `r12`, `r13`, `r14` | the stack's length, top and direction |
//! | `r15` | the mask that wraps an index |
//! | `rax`, `rdx`, `xmm0`, `xmm1` | scratch |
//! | the rest | temporaries |

#![allow(unsafe_code)]

mod doubles;
mod emit;
mod integers;

use std::sync::atomic::AtomicBool;

use dynasmrt::AssemblyOffset;

use super::blocks::Blocks;
use super::stack::Stack;
use crate::Interrupt;
use crate::native::Function;

pub(super) struct Native {
    function: Function,
    /// Where each block's code starts.
    entries: Vec<AssemblyOffset>,
}

#[repr(C)]
struct State {
    words: *mut u64,
    mask: usize,
    length: usize,
    top: usize,
    direction: usize,
    variables: [u64; 4],
    interrupt: *const AtomicBool,
}

pub(super) fn compile(blocks: &Blocks) -> Option<Native> {
    let (assembler, entries) = emit::emit(blocks);
    Some(Native { function: Function::new(assembler)?, entries })
}

impl Native {
    /// Runs from a block, and returns the op that the stepping machine must take next.
    pub(super) fn run(
        &self,
        block: usize,
        stack: &mut Stack,
        variables: &mut [u64; 4],
        interrupt: &Interrupt,
    ) -> u32 {
        let mut state = State {
            words: stack.words.as_mut_ptr(),
            mask: stack.words.len() - 1,
            length: stack.length,
            top: stack.top,
            direction: stack.direction,
            variables: *variables,
            interrupt: &*interrupt.flag,
        };
        // SAFETY: `emit` wrote the code for this state, and every block is an entry. `top` is an
        // index into `words`, and every other index is wrapped by the mask before it is used.
        let pc = unsafe { self.function.call(&mut state, self.entries[block]) };
        (stack.length, stack.top, stack.direction) = (state.length, state.top, state.direction);
        *variables = state.variables;
        pc
    }
}
