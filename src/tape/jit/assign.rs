//! Native code for assignments.

use super::cells::{RAX, RDX, Register};
use super::emitter::{Arithmetic, Emitter};
use crate::native::x64;
use crate::tape::plan::{Assignment, Polynomial, Term, Update};

/// So few other cells cannot push the one that they are added to out of its register.
const MAX_ADDED_IN_PLACE: usize = 4;

impl Emitter<'_> {
    pub(super) fn update(&mut self, update: &Update) {
        for assignment in &update.0 {
            self.assign(assignment);
            self.place.assignment += 1;
        }
    }

    fn assign(&mut self, Assignment { cell, value }: &Assignment) {
        let (cell, pinned) = (*cell, self.registers.pinned);
        let wants_register = pinned || self.is_read_soon(cell);
        // A cell is changed in place only if the result needs no mask, and cannot overflow.
        let increase = value.increase_of(cell).filter(|_| self.arithmetic == Arithmetic::Wrapping);
        let register = match (increase, value.as_constant()) {
            (_, Some(constant)) if !wants_register => {
                self.registers.forget(cell);
                return self.code.store_constant(cell, self.masked(constant));
            }
            (_, Some(constant)) => {
                let register = self.registers.holding_or_claim(cell);
                self.code.load_constant(register, self.masked(constant));
                register
            }
            (Some(increase), _) if !wants_register && self.registers.holding(cell).is_none() => {
                return self.add_on_tape(cell, &increase);
            }
            (Some(increase), _) if increase.cells().count() <= MAX_ADDED_IN_PLACE => {
                let register = self.register_for(cell);
                self.accumulate(register, &increase.terms, increase.constant);
                register
            }
            _ if !wants_register => {
                let result = self.evaluate(value);
                self.registers.forget(cell);
                result
            }
            _ => {
                let result = self.evaluate(value);
                let register = self.registers.holding_or_claim(cell);
                x64!(self.code.assembler ; mov Rq(register), Rq(result));
                register
            }
        };
        if !pinned {
            self.code.store(cell, register);
        }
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
            self.code.load_constant(RAX, self.masked(value.constant));
            return RAX;
        };
        let register = self.term(first, RAX);
        if register != RAX {
            if rest.is_empty() && value.constant == 0 {
                return register;
            }
            x64!(self.code.assembler ; mov rax, Rq(register));
        }
        self.accumulate(RAX, rest, value.constant);
        self.mask(RAX);
        RAX
    }

    fn accumulate(&mut self, sum: Register, terms: &[Term], constant: i64) {
        if constant != 0 {
            self.code.add_to_register(sum, constant);
            self.check_overflow();
        }
        for term in terms {
            if let (-1, &[cell]) = (term.factor, term.cells()) {
                let register = self.register_for(cell);
                x64!(self.code.assembler ; sub Rq(sum), Rq(register));
            } else {
                let register = self.term(term, RDX);
                x64!(self.code.assembler ; add Rq(sum), Rq(register));
            }
            self.check_overflow();
        }
    }

    /// Computes a term into `scratch`, unless it is just a cell. Returns the register that has it.
    fn term(&mut self, term: &Term, scratch: Register) -> Register {
        let first = self.register_for(term.cells()[0]);
        // `lea` is quicker than a multiplication, but does not show an overflow.
        let may_use_lea = self.arithmetic != Arithmetic::Checked;
        let assembler = &mut self.code.assembler;
        match (term.factor, i32::try_from(term.factor)) {
            (1, _) if term.cells().len() == 1 => return first,
            (1, _) => x64!(assembler ; mov Rq(scratch), Rq(first)),
            (-1, _) => x64!(assembler ; mov Rq(scratch), Rq(first) ; neg Rq(scratch)),
            (2, _) if may_use_lea => x64!(assembler ; lea Rq(scratch), [Rq(first) + Rq(first)]),
            (3, _) if may_use_lea => x64!(assembler ; lea Rq(scratch), [Rq(first) + Rq(first) * 2]),
            (_, Ok(factor)) => x64!(assembler ; imul Rq(scratch), Rq(first), factor),
            (factor, Err(_)) => {
                x64!(assembler ; mov Rq(scratch), QWORD factor ; imul Rq(scratch), Rq(first))
            }
        }
        if term.factor != 1 {
            self.check_overflow();
        }
        for &cell in &term.cells()[1..] {
            let register = self.register_for(cell);
            x64!(self.code.assembler ; imul Rq(scratch), Rq(register));
            self.check_overflow();
        }
        scratch
    }

    /// Leaves if the last instruction overflowed, where that matters.
    pub(super) fn check_overflow(&mut self) {
        if self.arithmetic == Arithmetic::Checked {
            let overflow = self.overflow();
            x64!(self.code.assembler ; jo =>overflow);
        }
    }

    /// Clears the bits of a word that its cell does not have.
    pub(super) fn mask(&mut self, register: Register) {
        match self.arithmetic {
            Arithmetic::Masked(..32) => {
                let mask = self.masked(-1) as i32;
                x64!(self.code.assembler ; and Rd(register), mask);
            }
            Arithmetic::Masked(bits) => {
                let unused = 64 - bits as i8;
                x64!(self.code.assembler ; shl Rq(register), unused ; shr Rq(register), unused);
            }
            Arithmetic::Wrapping | Arithmetic::Checked => {}
        }
    }

    pub(super) fn masked(&self, constant: i64) -> i64 {
        match self.arithmetic {
            Arithmetic::Masked(bits) => constant & (u64::MAX >> (64 - bits)) as i64,
            Arithmetic::Wrapping | Arithmetic::Checked => constant,
        }
    }
}
