//! Native code for scans, with SSE2, which every x86-64 processor has.

use dynasmrt::DynamicLabel;

use super::cells::{CellAssembler, Size};
use crate::native::x64;

/// Two vectors are compared at a time.
const SPAN_BYTES: i32 = 32;

fn knob(name: &str, default: i32) -> i32 {
    std::env::var(name).ok().and_then(|v| v.parse().ok()).unwrap_or(default)
}

impl CellAssembler {
    /// Moves the head by `stride` until it is on a zero. The margin's zeros end every scan, and a
    /// vector reaches less far than the margin past the last cell that was not zero.
    pub(super) fn scan(&mut self, stride: i32) {
        let done = self.assembler.new_dynamic_label();
        let step = stride.abs() * self.size.bytes();
        let per_span = (SPAN_BYTES - self.size.bytes()) / step + 1;
        if per_span >= knob("FEW", 8) && self.size != Size::Quad {
            self.test_and_move(stride, knob("FIRST", 4), done);
            self.scan_by_vectors(stride, per_span);
        } else {
            let again = self.assembler.new_dynamic_label();
            self.test(0);
            x64!(self.assembler ; jz =>done ; =>again ; add rbx, stride * self.size.bytes());
            self.test_and_move(stride, knob("UNROLL", 3), done);
            self.test(0);
            x64!(self.assembler ; jnz =>again);
        }
        x64!(self.assembler ; =>done);
    }

    fn test_and_move(&mut self, stride: i32, times: i32, done: DynamicLabel) {
        for _ in 0..times {
            self.test(0);
            x64!(self.assembler ; jz =>done);
            self.shift(stride);
        }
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
