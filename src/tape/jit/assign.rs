//! Native code for assignments.

use super::cells::{RAX, RDX, Register};
use super::emit::Emitter;
use crate::native::x64;
use crate::tape::plan::{Assignment, Polynomial, Term};

impl Emitter {
    /// `needed_soon` says whether the cell is about to be read, and so is worth a register.
    pub(super) fn assign(&mut self, assignment: &Assignment, needed_soon: bool) {
        let Assignment { cell, ref value } = *assignment;
        if let Some(constant) = value.as_constant().filter(|_| !self.registers.pinned) {
            self.registers.forget(cell);
            return self.code.store_constant(cell, constant);
        }
        let register = match value.increase_of(cell) {
            Some(increase) if !needed_soon && self.registers.holding(cell).is_none() => {
                return self.add_on_tape(cell, &increase);
            }
            Some(increase) if increase.cells().count() <= 4 => {
                // So few other cells cannot push this one out of its register.
                let register = self.register_for(cell);
                self.accumulate(register, &increase.terms, increase.constant);
                register
            }
            _ => {
                let result = self.evaluate(value);
                let register =
                    self.registers.holding(cell).unwrap_or_else(|| self.registers.claim(cell));
                x64!(self.code.assembler ; mov Rq(register), Rq(result));
                register
            }
        };
        if !self.registers.pinned {
            self.code.store(cell, register);
        }
    }

    pub(super) fn register_for(&mut self, cell: i32) -> Register {
        self.registers.holding(cell).unwrap_or_else(|| {
            let register = self.registers.claim(cell);
            self.code.load(register, cell);
            register
        })
    }

    fn add_on_tape(&mut self, cell: i32, increase: &Polynomial) {
        match *increase.terms {
            [] => self.code.add_constant(cell, increase.constant),
            [term] if increase.constant == 0 && term.factor == -1 && term.cells().len() == 1 => {
                let register = self.register_for(term.cells()[0]);
                self.code.subtract(cell, register);
            }
            _ => {
                let register = self.evaluate(increase);
                self.code.add(cell, register);
            }
        }
    }

    /// Computes a value into `rax`, unless it is just a cell. Returns the register that has it.
    pub(super) fn evaluate(&mut self, value: &Polynomial) -> Register {
        let Some((first, rest)) = value.terms.split_first() else {
            match self.code.immediate(value.constant) {
                Some(constant) => x64!(self.code.assembler ; mov rax, constant),
                None => x64!(self.code.assembler ; mov rax, rdx),
            }
            return RAX;
        };
        let register = self.term(first, RAX);
        if rest.is_empty() && value.constant == 0 {
            return register;
        }
        if register != RAX {
            x64!(self.code.assembler ; mov rax, Rq(register));
        }
        self.accumulate(RAX, rest, value.constant);
        RAX
    }

    fn accumulate(&mut self, sum: Register, terms: &[Term], constant: i64) {
        if constant != 0 {
            match self.code.immediate(constant) {
                Some(constant) => x64!(self.code.assembler ; add Rq(sum), constant),
                None => x64!(self.code.assembler ; add Rq(sum), rdx),
            }
        }
        for term in terms {
            if let (-1, &[cell]) = (term.factor, term.cells()) {
                let register = self.register_for(cell);
                x64!(self.code.assembler ; sub Rq(sum), Rq(register));
            } else {
                let register = self.term(term, RDX);
                x64!(self.code.assembler ; add Rq(sum), Rq(register));
            }
        }
    }

    /// Computes a term into `scratch`, unless it is just a cell. Returns the register that has it.
    fn term(&mut self, term: &Term, scratch: Register) -> Register {
        let first = self.register_for(term.cells()[0]);
        let assembler = &mut self.code.assembler;
        match (term.factor, i32::try_from(term.factor)) {
            (1, _) if term.cells().len() == 1 => return first,
            (1, _) => x64!(assembler ; mov Rq(scratch), Rq(first)),
            (-1, _) => x64!(assembler ; mov Rq(scratch), Rq(first) ; neg Rq(scratch)),
            (2, _) => x64!(assembler ; lea Rq(scratch), [Rq(first) + Rq(first)]),
            (3, _) => x64!(assembler ; lea Rq(scratch), [Rq(first) + Rq(first) * 2]),
            (_, Ok(factor)) => x64!(assembler ; imul Rq(scratch), Rq(first), factor),
            (factor, Err(_)) => {
                x64!(assembler ; mov Rq(scratch), QWORD factor ; imul Rq(scratch), Rq(first))
            }
        }
        for &cell in &term.cells()[1..] {
            let register = self.register_for(cell);
            x64!(self.code.assembler ; imul Rq(scratch), Rq(register));
        }
        scratch
    }
}
