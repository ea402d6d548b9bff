//! Native code for scans, with SSE2, which every x86-64 processor has.

use dynasmrt::DynamicLabel;

use super::cells::{CellAssembler, Size};
use crate::native::x64;

/// Two vectors are compared at a time.
const SPAN_BYTES: i32 = 32;

/// Vectors are worth loading if they cover at least this many of the cells to be tested.
const FEWEST_PER_SPAN: i32 = 8;

/// Most scans are short, and a vector load stalls on cells that have just been stored, so this many
/// cells are tested one by one first.
const BEFORE_VECTORS: i32 = 8;

/// The cells that each turn of a scan without vectors tests.
const PER_TURN: i32 = 4;

impl CellAssembler {
    /// Moves the head by `stride` until it is on a zero. The margin's zeros end every scan, and a
    /// vector reaches less far than the margin past the last cell that was not zero.
    pub(super) fn scan(&mut self, stride: i32) {
        let per_span = (SPAN_BYTES - self.size.bytes()) / (stride.abs() * self.size.bytes()) + 1;
        let uses_vectors = per_span >= FEWEST_PER_SPAN && self.size != Size::Quad;
        let count = if uses_vectors { BEFORE_VECTORS } else { PER_TURN };
        let again = self.assembler.new_dynamic_label();
        let found: Vec<DynamicLabel> =
            (0..count).map(|_| self.assembler.new_dynamic_label()).collect();
        x64!(self.assembler ; =>again);
        for (index, &label) in (0..).zip(&found) {
            self.test(index * stride);
            x64!(self.assembler ; jz =>label);
        }
        self.shift(count * stride);
        if uses_vectors {
            self.scan_by_vectors(stride, per_span);
            x64!(self.assembler ; jmp =>found[0]);
        } else {
            x64!(self.assembler ; jmp =>again);
        }
        // A zero that is n strides away falls through n of these moves.
        for &label in found[1..].iter().rev() {
            x64!(self.assembler ; =>label);
            self.shift(stride);
        }
        x64!(self.assembler ; =>found[0]);
    }

    fn scan_by_vectors(&mut self, stride: i32, per_span: i32) {
        let (bytes, step) = (self.size.bytes(), stride * self.size.bytes());
        // The head's cell is the first of those loaded going right, and the last going left.
        let head_at = if stride < 0 { SPAN_BYTES - bytes } else { 0 };
        let tested = (0..per_span).fold(0, |mask, cell| mask | 1 << (head_at + cell * step));
        let again = self.assembler.new_dynamic_label();
        x64!(self.assembler
            ; pxor xmm0, xmm0
            ; sub rbx, per_span * step + head_at
            ; =>again
            ; add rbx, per_span * step
            ; movdqu xmm1, [rbx]
            ; movdqu xmm2, [rbx + 16]
        );
        match self.size {
            Size::Byte => x64!(self.assembler ; pcmpeqb xmm1, xmm0 ; pcmpeqb xmm2, xmm0),
            Size::Word => x64!(self.assembler ; pcmpeqw xmm1, xmm0 ; pcmpeqw xmm2, xmm0),
            Size::Double | Size::Quad => {
                x64!(self.assembler ; pcmpeqd xmm1, xmm0 ; pcmpeqd xmm2, xmm0)
            }
        }
        x64!(self.assembler
            ; pmovmskb eax, xmm1 ; pmovmskb edx, xmm2
            ; shl edx, 16 ; or eax, edx
            ; and eax, tested ; jz =>again
        );
        if stride < 0 {
            x64!(self.assembler ; bsr eax, eax);
        } else {
            x64!(self.assembler ; tzcnt eax, eax);
        }
        x64!(self.assembler ; add rbx, rax);
    }
}
