//! Native code for input and output, and the functions that it calls for them.

use std::slice;

use super::cells::{RAX, RSI};
use super::emitter::Emitter;
use super::state::State;
use crate::Stop;
use crate::native::x64;
use crate::tape::plan::Algebra;

/// What [`read`] returns in place of a byte.
const END_OF_INPUT: i32 = -1;
const READ_FAILED: i32 = -2;

impl<'a> Emitter<'a> {
    pub(super) fn write(&mut self, cell: i32, times: u8) {
        self.code.load(RSI, cell);
        x64!(self.code.assembler ; mov edx, times.into());
        self.call_writer(write as *const ());
    }

    pub(super) fn print(&mut self, text: &'a [u8]) {
        let label = self.label();
        self.texts.push((label, text));
        x64!(self.code.assembler ; lea rsi, [=>label] ; mov edx, text.len() as i32);
        self.call_writer(print as *const ());
    }

    pub(super) fn read(&mut self, cell: i32) {
        let (at_end, done, exit) = (self.label(), self.label(), self.exit());
        self.call_function(read as *const ());
        x64!(self.code.assembler ; cmp eax, END_OF_INPUT ; jl =>exit ; je =>at_end ; mov eax, eax);
        self.mask(RAX);
        self.code.store(cell, RAX);
        x64!(self.code.assembler ; jmp =>done ; =>at_end);
        let config = &self.program.config;
        if let Some(eof) = &config.eof {
            let eof = Algebra::new(config.cell_bits).reduce((eof & u64::MAX) as i64);
            self.code.store_constant(cell, self.masked(eof));
        }
        x64!(self.code.assembler ; =>done);
    }

    fn call_writer(&mut self, function: *const ()) {
        let exit = self.exit();
        self.call_function(function);
        x64!(self.code.assembler ; test al, al ; jnz =>exit);
    }

    /// Calls a function with the state, `rsi` and `rdx`.
    fn call_function(&mut self, function: *const ()) {
        self.registers.forget_copies();
        self.code.end_vectors();
        x64!(self.code.assembler ; mov rdi, rbp ; mov rax, QWORD function as i64 ; call rax);
    }
}

fn failed(state: &mut State<'_, '_>, result: Result<(), Stop>) -> bool {
    result.map_err(|stop| state.failure = Some(stop)).is_err()
}

extern "sysv64" fn write(state: &mut State<'_, '_>, value: u32, times: u32) -> bool {
    let result = (0..times).try_for_each(|_| state.runtime.write(&[value as u8]));
    failed(state, result)
}

unsafe extern "sysv64" fn print(state: &mut State<'_, '_>, text: *const u8, length: usize) -> bool {
    // SAFETY: the caller passes one of the texts that follow the code, whose pages stay mapped.
    let result = state.runtime.write(unsafe { slice::from_raw_parts(text, length) });
    failed(state, result)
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
