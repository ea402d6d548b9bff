//! Native arithmetic on doubles.

use crate::langs::mawp::blocks::{Operand, Temporary};
use crate::langs::mawp::ir::Binary;
use crate::native::{Assembler, x64};

pub(super) fn register(temporary: Temporary) -> u8 {
    temporary + 2
}

pub(super) fn binary(
    assembler: &mut Assembler,
    operator: Binary,
    result: Temporary,
    [second, top]: [Operand; 2],
) {
    let result = register(result);
    // The result may be going where the top was.
    put(assembler, 0, top);
    put(assembler, result, second);
    match operator {
        Binary::Add => x64!(assembler ; addsd Rx(result), xmm0),
        Binary::Subtract => x64!(assembler ; subsd Rx(result), xmm0),
        Binary::Multiply => x64!(assembler ; mulsd Rx(result), xmm0),
        Binary::Divide => x64!(assembler ; divsd Rx(result), xmm0),
        Binary::Remainder => remainder(assembler, result),
        Binary::Distance => unreachable!("2.0 has no such operator"),
    }
}

/// Replaces the register `result` with its remainder by `xmm0`.
fn remainder(assembler: &mut Assembler, result: u8) {
    let [general, reduce, done] = [(); 3].map(|()| assembler.new_dynamic_label());
    // Positive whole numbers take an integer division. NaN converts to a negative number.
    x64!(assembler
        ; cvttsd2si rax, Rx(result) ; test rax, rax ; jle =>general
        ; cvttsd2si rcx, xmm0 ; test rcx, rcx ; jle =>general
        ; xorps xmm1, xmm1 ; cvtsi2sd xmm1, rax ; ucomisd xmm1, Rx(result) ; jne =>general
        ; xorps xmm1, xmm1 ; cvtsi2sd xmm1, rcx ; ucomisd xmm1, xmm0 ; jne =>general
        ; xor edx, edx ; div rcx
        ; xorps Rx(result), Rx(result) ; cvtsi2sd Rx(result), rdx
        ; jmp =>done
    );
    // The x87 remainder is exact, but may need repeating, which it says in bit 10 of its status.
    x64!(assembler
        ; =>general
        ; movsd QWORD [rsp], xmm0 ; fld QWORD [rsp]
        ; movsd QWORD [rsp], Rx(result) ; fld QWORD [rsp]
        ; =>reduce
        ; fprem ; fnstsw ax ; test eax, 0x400 ; jnz =>reduce
        ; fstp QWORD [rsp] ; fstp st0
        ; movsd Rx(result), QWORD [rsp]
        ; =>done
    );
}

pub(super) fn put(assembler: &mut Assembler, into: u8, operand: Operand) {
    match operand {
        Operand::Temporary(temporary) => x64!(assembler ; movaps Rx(into), Rx(register(temporary))),
        Operand::Word(word) => x64!(assembler ; mov rax, QWORD word as i64 ; movq Rx(into), rax),
    }
}
