//! Native code for skips.

use super::cells::RAX;
use super::emit::Emitter;
use crate::native::x64;
use crate::tape::plan::{Polynomial, SkipTurns};

impl Emitter {
    pub(super) fn skip(&mut self, skip: &SkipTurns) {
        let done = self.label();
        // The copies that hold on every way to `done`.
        let mut shared = self.registers.clone();
        for &(cell, value) in &skip.given {
            let register = self.evaluate(&Polynomial::cell_plus(cell, value.wrapping_neg()));
            self.code.test_register(register);
            x64!(self.code.assembler ; jnz =>done);
            shared.keep_shared(&self.registers);
        }
        for value in &skip.nonzero {
            let register = self.evaluate(value);
            self.code.test_register(register);
            x64!(self.code.assembler ; jz =>done);
            shared.keep_shared(&self.registers);
        }
        for (index, limit) in skip.limits.iter().enumerate() {
            if index > 0 {
                x64!(self.code.assembler ; mov [rsp], rax);
            }
            let register = self.evaluate(limit);
            self.code.widen(RAX, register);
            if index > 0 {
                x64!(self.code.assembler ; cmp rax, [rsp] ; cmova rax, [rsp]);
            }
        }
        for &(cell, step) in &skip.steps {
            let register = self.register_for(cell);
            match step {
                1 => x64!(self.code.assembler ; add Rq(register), rax),
                -1 => x64!(self.code.assembler ; sub Rq(register), rax),
                _ => x64!(self.code.assembler
                    ; mov rdx, QWORD step ; imul rdx, rax ; add Rq(register), rdx
                ),
            }
            if !self.registers.pinned {
                self.code.store(cell, register);
            }
        }
        self.registers.keep_shared(&shared);
        x64!(self.code.assembler ; =>done);
    }
}
