//! Native arithmetic on integers from 0 to `i64::MAX`. Any other result gives the block up.

use dynasmrt::DynamicLabel;

use crate::langs::mawp::blocks::{Operand, TEMPORARIES, Temporary};
use crate::langs::mawp::ir::Binary;
use crate::native::{Assembler, x64};

const RAX: u8 = 0;

/// `rcx`, `rsi`, `rdi`, and `r8` to `r11`.
const REGISTERS: [u8; TEMPORARIES] = [1, 6, 7, 8, 9, 10, 11];

pub(super) fn register(temporary: Temporary) -> u8 {
    REGISTERS[usize::from(temporary)]
}

pub(super) fn binary(
    assembler: &mut Assembler,
    operator: Binary,
    result: Temporary,
    second: Operand,
    top: Operand,
    give_up: DynamicLabel,
) {
    let result = register(result);
    let (into_second, into_top) =
        if operator == Binary::Divide { (RAX, result) } else { (result, RAX) };
    put(assembler, into_second, second);
    put(assembler, into_top, top);
    match operator {
        Binary::Add => x64!(assembler ; add Rq(result), rax ; jo =>give_up),
        Binary::Subtract => x64!(assembler ; sub Rq(result), rax ; js =>give_up),
        Binary::Distance => x64!(assembler
            ; mov rdx, rax ; sub rdx, Rq(result)
            ; sub Rq(result), rax ; cmovs Rq(result), rdx
        ),
        Binary::Multiply => x64!(assembler ; imul Rq(result), rax ; jo =>give_up),
        Binary::Divide => divide(assembler, result, top, give_up),
        Binary::Remainder => x64!(assembler ; jmp =>give_up),
    }
}

/// Divides `rax` by the register `result`, which holds `divisor`.
fn divide(assembler: &mut Assembler, result: u8, divisor: Operand, give_up: DynamicLabel) {
    let (in_full, done) = (assembler.new_dynamic_label(), assembler.new_dynamic_label());
    if let Operand::Word(divisor @ 2..=0xffff_ffff) = divisor {
        // With both below 2³², the quotient is the high half of a product with ⌈2⁶⁴ / divisor⌉.
        x64!(assembler
            ; mov rdx, rax ; shr rdx, 32 ; jnz =>in_full
            ; mov rdx, QWORD (u64::MAX / divisor + 1) as i64
            ; mul rdx
            ; mov Rq(result), rdx
            ; jmp =>done
        );
    }
    x64!(assembler
        ; =>in_full
        ; test Rq(result), Rq(result) ; jz =>give_up
        ; xor edx, edx ; div Rq(result)
        ; mov Rq(result), rax
        ; =>done
    );
}

fn put(assembler: &mut Assembler, into: u8, operand: Operand) {
    match operand {
        Operand::Temporary(temporary) => x64!(assembler ; mov Rq(into), Rq(register(temporary))),
        Operand::Word(word) => x64!(assembler ; mov Rq(into), QWORD word as i64),
    }
}
