//! Native code for the stack and for control flow, with either kind of number.

use dynasmrt::{AssemblyOffset, DynamicLabel, DynasmApi};

use super::{State, doubles, integers};
use crate::langs::mawp::blocks::{Block, Blocks, Computation, End, Operand, Temporary};
use crate::langs::mawp::value::Numbers;
use crate::native::{self, Assembler, Exits, field, x64};

const RBX: u8 = 3;
const RBP: u8 = 5;

pub(super) fn emit(blocks: &Blocks) -> (Assembler, Vec<AssemblyOffset>) {
    let mut assembler = native::begin();
    x64!(assembler
        ; mov rbx, [rbp + field!(State, words)]
        ; mov r12, [rbp + field!(State, length)]
        ; mov r13, [rbp + field!(State, top)]
        ; mov r14, [rbp + field!(State, direction)]
        ; mov r15, [rbp + field!(State, mask)]
        ; jmp rsi
    );
    let labels = blocks.blocks.iter().map(|_| assembler.new_dynamic_label()).collect();
    let mut emitter = Emitter { assembler, blocks, labels, exits: Exits::default() };
    let entries = (0..blocks.blocks.len()).map(|index| emitter.block(index)).collect();

    let Emitter { mut assembler, exits, .. } = emitter;
    let leave = assembler.new_dynamic_label();
    exits.emit(&mut assembler, leave);
    x64!(assembler
        ; =>leave
        ; mov [rbp + field!(State, length)], r12
        ; mov [rbp + field!(State, top)], r13
        ; mov [rbp + field!(State, direction)], r14
    );
    native::emit_return(&mut assembler);
    (assembler, entries)
}

struct Emitter<'a> {
    assembler: Assembler,
    blocks: &'a Blocks,
    labels: Vec<DynamicLabel>,
    exits: Exits,
}

/// A word in memory.
#[derive(Clone, Copy)]
enum Place {
    /// The stack's word whose index is in `rax`.
    Stack,
    Variable(usize),
}

impl Emitter<'_> {
    fn block(&mut self, index: usize) -> AssemblyOffset {
        let (block, start) = (&self.blocks.blocks[index], self.assembler.offset());
        x64!(self.assembler ; =>self.labels[index]);
        let give_up = self.exits.label(&mut self.assembler, block.pc);
        self.take(block, give_up);
        for &(result, computation) in &block.code {
            self.compute(result, computation, give_up);
        }
        self.commit(block);
        self.end(block);
        start
    }

    fn take(&mut self, block: &Block, give_up: DynamicLabel) {
        if !block.takes.is_empty() {
            x64!(self.assembler ; cmp r12, block.takes.len() as i32 ; jb =>give_up ; mov rax, r13);
        }
        if block.peak > 0 {
            x64!(self.assembler ; lea rdx, [r12 + block.peak as i32 - 1] ; cmp rdx, r15 ; ja =>give_up);
        }
        for (depth, &temporary) in block.takes.iter().enumerate() {
            if depth > 0 {
                x64!(self.assembler ; sub rax, r14 ; and rax, r15);
            }
            self.load(temporary, Place::Stack, give_up);
        }
    }

    fn compute(&mut self, result: Temporary, computation: Computation, give_up: DynamicLabel) {
        let assembler = &mut self.assembler;
        match (computation, self.blocks.numbers) {
            (Computation::Binary(operator, second, top), Numbers::Integers) => {
                integers::binary(assembler, operator, result, second, top, give_up);
            }
            (Computation::Binary(operator, second, top), Numbers::Doubles) => {
                doubles::binary(assembler, operator, result, second, top);
            }
            (Computation::Length(change), Numbers::Integers) => {
                x64!(assembler ; lea Rq(integers::register(result)), [r12 + change]);
            }
            (Computation::Length(change), Numbers::Doubles) => {
                x64!(assembler ; lea rax, [r12 + change] ; cvtsi2sd Rx(doubles::register(result)), rax);
            }
            (Computation::Variable(variable), _) => {
                self.load(result, Place::Variable(variable.into()), give_up)
            }
        }
    }

    fn commit(&mut self, block: &Block) {
        let growth = block.puts.len() as i32 - block.takes.len() as i32;
        match growth {
            0 => {}
            1 => x64!(self.assembler ; inc r12 ; add r13, r14 ; and r13, r15),
            -1 => x64!(self.assembler ; dec r12 ; sub r13, r14 ; and r13, r15),
            _ => {
                x64!(self.assembler ; add r12, growth ; imul rax, r14, growth ; add r13, rax ; and r13, r15)
            }
        }
        // The deepest values may be going back just where they came from.
        let unmoved = block
            .puts
            .iter()
            .zip(block.takes.iter().rev())
            .take_while(|(put, taken)| **put == Operand::Temporary(**taken));
        for (depth, &operand) in block.puts[unmoved.count()..].iter().rev().enumerate() {
            match depth {
                0 => x64!(self.assembler ; mov rax, r13),
                _ => x64!(self.assembler ; sub rax, r14 ; and rax, r15),
            }
            self.store(Place::Stack, operand);
        }
        for (variable, store) in block.stores.iter().enumerate() {
            if let Some(operand) = *store {
                self.store(Place::Variable(variable), operand);
            }
        }
    }

    fn end(&mut self, block: &Block) {
        let step = self.exits.label(&mut self.assembler, block.end_pc);
        if let End::Branch { target, .. } | End::Jump(target) = block.end
            && target <= block.end_pc
        {
            x64!(self.assembler ; mov rax, [rbp + field!(State, interrupt)] ; cmp BYTE [rax], 0 ; jnz =>step);
        }
        let label = |target: u32| self.labels[self.blocks.at(target)];
        let assembler = &mut self.assembler;
        match block.end {
            End::Next => {}
            End::Branch { tested, if_zero, target } => {
                match self.blocks.numbers {
                    Numbers::Integers => {
                        x64!(assembler ; test Rq(integers::register(tested)), Rq(integers::register(tested)))
                    }
                    // Doubling the bits drops the sign, so both zeros and nothing else become 0.
                    Numbers::Doubles => {
                        x64!(assembler ; movq rax, Rx(doubles::register(tested)) ; add rax, rax)
                    }
                }
                if if_zero {
                    x64!(assembler ; jz =>label(target));
                } else {
                    x64!(assembler ; jnz =>label(target));
                }
            }
            End::Jump(target) => x64!(assembler ; jmp =>label(target)),
            End::Reverse => {
                x64!(assembler ; lea rax, [r12 - 1] ; imul rax, r14 ; sub r13, rax ; and r13, r15 ; neg r14)
            }
            End::Sink => {
                x64!(assembler ; test r12, r12 ; jz =>step ; mov rdx, [rbx + r13 * 8] ; cmp rdx, -1 ; je =>step);
                below_bottom(assembler);
                x64!(assembler ; and rax, r15 ; mov [rbx + rax * 8], rdx ; sub r13, r14 ; and r13, r15);
            }
            End::Raise => {
                x64!(assembler ; test r12, r12 ; jz =>step);
                below_bottom(assembler);
                x64!(assembler
                    ; add rax, r14 ; and rax, r15
                    ; mov rdx, [rbx + rax * 8] ; cmp rdx, -1 ; je =>step
                    ; add r13, r14 ; and r13, r15
                    ; mov [rbx + r13 * 8], rdx
                );
            }
            End::Step => x64!(assembler ; jmp =>step),
        }
    }

    /// Loads a word, or gives up if it is boxed.
    fn load(&mut self, temporary: Temporary, place: Place, give_up: DynamicLabel) {
        let (base, at) = self.address(place);
        match self.blocks.numbers {
            Numbers::Integers => {
                let register = integers::register(temporary);
                x64!(self.assembler ; mov Rq(register), [Rq(base) + rax * 8 + at] ; cmp Rq(register), -1);
            }
            Numbers::Doubles => x64!(self.assembler
                ; movsd Rx(doubles::register(temporary)), QWORD [Rq(base) + rax * 8 + at]
                ; cmp QWORD [Rq(base) + rax * 8 + at], -1
            ),
        }
        x64!(self.assembler ; je =>give_up);
    }

    fn store(&mut self, place: Place, operand: Operand) {
        let (base, at) = self.address(place);
        match (operand, self.blocks.numbers) {
            (Operand::Word(word), _) => {
                x64!(self.assembler ; mov rdx, QWORD word as i64 ; mov [Rq(base) + rax * 8 + at], rdx)
            }
            (Operand::Temporary(temporary), Numbers::Integers) => {
                x64!(self.assembler ; mov [Rq(base) + rax * 8 + at], Rq(integers::register(temporary)));
            }
            (Operand::Temporary(temporary), Numbers::Doubles) => {
                x64!(self.assembler ; movsd QWORD [Rq(base) + rax * 8 + at], Rx(doubles::register(temporary)));
            }
        }
    }

    /// The base register and displacement that, with the index in `rax`, address a place.
    fn address(&mut self, place: Place) -> (u8, i32) {
        match place {
            Place::Stack => (RBX, 0),
            Place::Variable(variable) => {
                x64!(self.assembler ; mov eax, variable as i32);
                (RBP, field!(State, variables))
            }
        }
    }
}

/// Puts the index of the place below the stack's bottom in `rax`, not yet wrapped.
fn below_bottom(assembler: &mut Assembler) {
    x64!(assembler ; mov rax, r12 ; imul rax, r14 ; neg rax ; add rax, r13);
}
