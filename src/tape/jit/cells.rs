//! The instructions that depend on the size of a cell.
//!
//! Arithmetic is done on whole registers, whose bits above the cell's size hold anything.

use dynasmrt::DynasmApi;

use crate::native::{Assembler, x64};

/// A register's number.
pub(super) type Register = u8;

pub(super) const RAX: Register = 0;
pub(super) const RDX: Register = 2;
pub(super) const RBX: Register = 3;
pub(super) const RSI: Register = 6;

/// Within this, the cells near the head still have one-byte offsets.
const MAX_LEAD_BYTES: i32 = 64;

const LOOP_ALIGNMENT: usize = 16;

/// An instruction that does nothing, as is every tail of it.
const NOP: [u8; 4] = [0x66, 0x66, 0x66, 0x90];

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Size {
    Byte = 1,
    Word = 2,
    Double = 4,
    Quad = 8,
}

impl Size {
    pub(super) fn of(bytes: usize) -> Option<Self> {
        [Self::Byte, Self::Word, Self::Double, Self::Quad]
            .into_iter()
            .find(|size| size.bytes() as usize == bytes)
    }

    pub(super) fn bytes(self) -> i32 {
        self as i32
    }
}

/// Emits the instruction `$before [the cell] $after`. Left to itself, dynasm gives every offset
/// that is not a literal four bytes.
macro_rules! at_cell {
    ($this:ident, $cell:ident ; { $($before:tt)* } { $($after:tt)* }) => {{
        let at = ($cell + $this.lead) * $this.size.bytes();
        match i8::try_from(at) {
            Ok(near) => x64!($this.assembler ; $($before)* [BYTE rbx + near] $($after)*),
            Err(_) => x64!($this.assembler ; $($before)* [rbx + at] $($after)*),
        }
    }};
}

/// Emits one instruction on the cell at an offset from the head, at the size of a cell.
macro_rules! on_cell {
    ($this:ident, $cell:ident ; $op:ident register $register:ident) => {
        match $this.size {
            Size::Byte => at_cell!($this, $cell ; { $op } { , Rb($register) }),
            Size::Word => at_cell!($this, $cell ; { $op } { , Rw($register) }),
            Size::Double => at_cell!($this, $cell ; { $op } { , Rd($register) }),
            Size::Quad => at_cell!($this, $cell ; { $op } { , Rq($register) }),
        }
    };
    ($this:ident, $cell:ident ; $op:ident constant $constant:ident) => {
        match $this.size {
            Size::Byte => at_cell!($this, $cell ; { $op BYTE } { , $constant as i8 }),
            Size::Word => at_cell!($this, $cell ; { $op WORD } { , $constant as i16 }),
            Size::Double => at_cell!($this, $cell ; { $op DWORD } { , $constant }),
            Size::Quad => at_cell!($this, $cell ; { $op QWORD } { , $constant }),
        }
    };
}

/// An assembler that knows the size of a cell.
pub(super) struct CellAssembler {
    pub(super) assembler: Assembler,
    pub(super) size: Size,
    /// Whether the processor has AVX2.
    pub(super) has_vectors: bool,
    /// How many cells the head is to the right of `rbx`. Each addition to `rbx` would wait for the
    /// one before, so a shift only changes this, and `rbx` catches up where two paths must agree.
    pub(super) lead: i32,
}

impl CellAssembler {
    pub(super) fn load(&mut self, register: Register, cell: i32) {
        match self.size {
            Size::Byte => at_cell!(self, cell ; { movzx Rd(register), BYTE } {}),
            Size::Word => at_cell!(self, cell ; { movzx Rd(register), WORD } {}),
            Size::Double => at_cell!(self, cell ; { mov Rd(register), } {}),
            Size::Quad => at_cell!(self, cell ; { mov Rq(register), } {}),
        }
    }

    pub(super) fn load_constant(&mut self, register: Register, constant: i64) {
        match i32::try_from(constant) {
            Ok(0) => x64!(self.assembler ; xor Rd(register), Rd(register)),
            Ok(constant) => x64!(self.assembler ; mov Rq(register), constant),
            Err(_) => x64!(self.assembler ; mov Rq(register), QWORD constant),
        }
    }

    pub(super) fn add_to_register(&mut self, register: Register, constant: i64) {
        match (i8::try_from(constant), self.immediate(constant)) {
            (Ok(small), _) => x64!(self.assembler ; add Rq(register), BYTE small),
            (_, Some(constant)) => x64!(self.assembler ; add Rq(register), constant),
            (_, None) => x64!(self.assembler ; add Rq(register), rdx),
        }
    }

    /// Copies a cell's value between registers, with zeros above it.
    pub(super) fn widen(&mut self, to: Register, from: Register) {
        match self.size {
            Size::Byte => x64!(self.assembler ; movzx Rd(to), Rb(from)),
            Size::Word => x64!(self.assembler ; movzx Rd(to), Rw(from)),
            Size::Double => x64!(self.assembler ; mov Rd(to), Rd(from)),
            Size::Quad => x64!(self.assembler ; mov Rq(to), Rq(from)),
        }
    }

    pub(super) fn store(&mut self, cell: i32, register: Register) {
        on_cell!(self, cell ; mov register register);
    }

    pub(super) fn add(&mut self, cell: i32, register: Register) {
        on_cell!(self, cell ; add register register);
    }

    pub(super) fn subtract(&mut self, cell: i32, register: Register) {
        on_cell!(self, cell ; sub register register);
    }

    pub(super) fn store_constant(&mut self, cell: i32, constant: i64) {
        match self.immediate(constant) {
            Some(constant) => on_cell!(self, cell ; mov constant constant),
            None => self.store(cell, RDX),
        }
    }

    pub(super) fn add_constant(&mut self, cell: i32, constant: i64) {
        match self.immediate(constant) {
            Some(constant) => on_cell!(self, cell ; add constant constant),
            None => self.add(cell, RDX),
        }
    }

    /// Sets the zero flag if the cell is zero.
    pub(super) fn test(&mut self, cell: i32) {
        let zero = 0;
        on_cell!(self, cell ; cmp constant zero);
    }

    pub(super) fn test_register(&mut self, register: Register) {
        match self.size {
            Size::Byte => x64!(self.assembler ; test Rb(register), Rb(register)),
            Size::Word => x64!(self.assembler ; test Rw(register), Rw(register)),
            Size::Double => x64!(self.assembler ; test Rd(register), Rd(register)),
            Size::Quad => x64!(self.assembler ; test Rq(register), Rq(register)),
        }
    }

    pub(super) fn shift(&mut self, cells: i32) {
        self.lead += cells;
        if (self.lead * self.size.bytes()).abs() > MAX_LEAD_BYTES {
            self.set_lead(0);
        }
    }

    /// Moves `rbx`, but not the head. This changes the flags.
    pub(super) fn set_lead(&mut self, lead: i32) {
        if lead != self.lead {
            self.shift_now(self.lead - lead);
            self.lead = lead;
        }
    }

    /// Moves `rbx`, and the head with it.
    pub(super) fn shift_now(&mut self, cells: i32) {
        self.add_to_register(RBX, (cells * self.size.bytes()).into());
    }

    /// Pads the code up to where a loop is quickest to fetch. dynasm's own padding would take an
    /// instruction for each byte.
    pub(super) fn align(&mut self) {
        while let gap @ 1.. = self.assembler.offset().0.wrapping_neg() % LOOP_ALIGNMENT {
            self.assembler.extend(&NOP[NOP.len().saturating_sub(gap)..]);
        }
    }

    /// The constant as an operand if it fits in one. Otherwise it is loaded into `rdx`.
    fn immediate(&mut self, constant: i64) -> Option<i32> {
        i32::try_from(constant).map_err(|_| x64!(self.assembler ; mov rdx, QWORD constant)).ok()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn shifts_take_no_code_until_the_head_is_far_ahead() {
        let (assembler, size) = (Assembler::new(0), Size::Double);
        let mut code = CellAssembler { assembler, size, has_vectors: false, lead: 0 };
        [3, -1, 14].into_iter().for_each(|cells| code.shift(cells));
        assert_eq!((code.lead, code.assembler.offset().0), (16, 0));
        code.shift(1);
        assert_eq!(code.lead, 0);
        assert!(code.assembler.offset().0 > 0);
    }
}
