//! Native code for skipped turns.

use super::cells::RAX;
use super::emit::Emitter;
use crate::native::x64;
use crate::tape::plan::{Limit, Polynomial, SkipTurns, Test};

impl Emitter {
    pub(super) fn skip(&mut self, skip: &SkipTurns) {
        let done = self.label();
        // The copies that hold on every way to `done`.
        let mut shared = self.registers.clone();
        for (is_left, cells) in [(true, skip.room.left), (false, skip.room.right)] {
            if cells > 0 {
                self.jump_unless_room(is_left, cells as i32, done);
            }
        }
        for (value, test) in &skip.conditions {
            let register = self.evaluate(value);
            self.code.test_register(register);
            match test {
                Test::Zero => x64!(self.code.assembler ; jnz =>done),
                Test::Nonzero => x64!(self.code.assembler ; jz =>done),
                Test::NotNegative => x64!(self.code.assembler ; js =>done),
            }
            shared.keep_shared(&self.registers);
        }
        for (index, limit) in skip.limits.iter().enumerate() {
            if index > 0 {
                x64!(self.code.assembler ; mov [rsp], rax);
            }
            self.turns_allowed(limit);
            if index > 0 {
                x64!(self.code.assembler ; cmp rax, [rsp] ; cmova rax, [rsp]);
            }
        }
        for (cell, step) in &skip.steps {
            self.add_turns(*cell, step);
        }
        self.registers.keep_shared(&shared);
        x64!(self.code.assembler ; =>done);
    }

    /// Computes a limit into `rax`.
    fn turns_allowed(&mut self, Limit { distance, per_turn }: &Limit) {
        match per_turn.as_constant() {
            Some(1) => self.evaluate_unsigned(distance),
            Some(power @ 2..) if power.count_ones() == 1 => {
                self.evaluate_unsigned(distance);
                x64!(self.code.assembler ; shr rax, power.ilog2() as i8);
            }
            _ => {
                self.evaluate_unsigned(per_turn);
                x64!(self.code.assembler ; push rax);
                self.evaluate_unsigned(distance);
                x64!(self.code.assembler ; xor edx, edx ; div QWORD [rsp] ; pop rdx);
            }
        }
    }

    fn evaluate_unsigned(&mut self, value: &Polynomial) {
        let register = self.evaluate(value);
        self.code.widen(RAX, register);
    }

    /// Adds `step` to a cell as many times as `rax` says, and keeps `rax`.
    fn add_turns(&mut self, cell: i32, step: &Polynomial) {
        if step.as_constant().is_none() {
            x64!(self.code.assembler ; mov [rsp], rax);
            let value = self.evaluate(step);
            x64!(self.code.assembler ; mov rdx, Rq(value) ; mov rax, [rsp] ; imul rdx, rax);
        }
        let register = self.register_for(cell);
        match step.as_constant() {
            Some(1) => x64!(self.code.assembler ; add Rq(register), rax),
            Some(-1) => x64!(self.code.assembler ; sub Rq(register), rax),
            Some(step) => x64!(self.code.assembler
                ; mov rdx, QWORD step ; imul rdx, rax ; add Rq(register), rdx
            ),
            None => x64!(self.code.assembler ; add Rq(register), rdx),
        }
        if !self.registers.pinned {
            self.code.store(cell, register);
        }
    }
}
