//! Cuts a program into blocks, running each on a stack of operands and folding constants.

use super::{Block, Computation, End, Operand, TEMPORARIES, Temporary};
use crate::langs::mawp::arithmetic;
use crate::langs::mawp::ir::{Ir, Op};
use crate::langs::mawp::value::{BOXED, Numbers};

/// A block ends once it has this many values waiting to be put on the stack.
const MOST_PUTS: usize = 32;

pub(super) fn build(ir: &Ir) -> Vec<Block> {
    let length = ir.ops.len() as u32;
    let target_of = |pc: u32| match ir.ops[pc as usize] {
        Op::JumpIfZero(target) | Op::JumpIfNonzero(target) => Some(target),
        Op::SkipIfNonzero => Some(length.min(pc + 2)),
        _ => None,
    };
    let mut is_target = vec![false; ir.ops.len() + 1];
    (0..length).filter_map(target_of).for_each(|target| is_target[target as usize] = true);

    let mut blocks = Vec::new();
    let mut pc = 0;
    while pc < length {
        let mut builder =
            Builder { block: Block { pc, ..Block::default() }, used: 0, numbers: ir.numbers() };
        let end = loop {
            builder.block.end_pc = pc;
            let end = builder.op(&ir.ops[pc as usize], target_of(pc));
            pc += 1;
            let Some(next) = ir.ops.get(pc as usize) else { break end.unwrap_or_default() };
            if end.is_some() || is_target[pc as usize] || !builder.has_room_for(next) {
                break end.unwrap_or_default();
            }
        };
        blocks.push(Block { end, ..builder.block });
    }
    blocks.push(Block { pc: length, end_pc: length, end: End::Step, ..Block::default() });
    blocks
}

struct Builder {
    block: Block,
    used: Temporary,
    numbers: Numbers,
}

impl Builder {
    fn has_room_for(&self, op: &Op) -> bool {
        let to_take = op.needs().saturating_sub(self.block.puts.len());
        let results = usize::from(matches!(op, Op::Binary(_) | Op::Length | Op::Load(_)));
        usize::from(self.used) + to_take + results <= TEMPORARIES
            && self.block.puts.len() < MOST_PUTS
    }

    /// Adds an op, and returns the block's end if that op makes one.
    fn op(&mut self, op: &Op, target: Option<u32>) -> Option<End> {
        match *op {
            Op::Push(ref value) if value.word() != BOXED => self.push(Operand::Word(value.word())),
            Op::Binary(operator) => {
                let (top, second) = (self.pop(), self.pop());
                let folded = match (second, top) {
                    (Operand::Word(second), Operand::Word(top)) => {
                        arithmetic::on_words(operator, second, top, self.numbers)
                    }
                    _ => None,
                };
                let result = folded.map_or_else(
                    || self.compute(Computation::Binary(operator, second, top)),
                    Operand::Word,
                );
                self.push(result);
            }
            Op::Drop => drop(self.pop()),
            Op::Duplicate => {
                let top = self.peek();
                self.push(top);
            }
            Op::Length => {
                let length = self.compute(Computation::Length(
                    self.block.puts.len() as i32 - self.block.takes.len() as i32,
                ));
                self.push(length);
            }
            Op::Load(variable) => {
                let stored = self.block.stores[usize::from(variable)];
                let value = stored.unwrap_or_else(|| self.compute(Computation::Variable(variable)));
                self.push(value);
            }
            Op::Store(variable) => self.block.stores[usize::from(variable)] = Some(self.pop()),
            Op::Pass => {}
            Op::JumpIfZero(_) | Op::JumpIfNonzero(_) | Op::SkipIfNonzero => {
                return Some(self.branch(matches!(op, Op::JumpIfZero(_)), target?));
            }
            Op::Reverse => return Some(End::Reverse),
            Op::Sink => return Some(End::Sink),
            Op::Raise => return Some(End::Raise),
            Op::Push(_) | Op::PrintValue | Op::PrintCharacter | Op::Read(_) | Op::Halt => {
                return Some(End::Step);
            }
        }
        None
    }

    fn branch(&mut self, if_zero: bool, target: u32) -> End {
        match self.peek() {
            Operand::Temporary(tested) => End::Branch { tested, if_zero, target },
            Operand::Word(word) if self.numbers.value(word).is_zero() == if_zero => {
                End::Jump(target)
            }
            Operand::Word(_) => End::Next,
        }
    }

    fn push(&mut self, operand: Operand) {
        let block = &mut self.block;
        block.puts.push(operand);
        block.peak = block.peak.max(block.puts.len().saturating_sub(block.takes.len()));
    }

    fn pop(&mut self) -> Operand {
        self.block.puts.pop().unwrap_or_else(|| {
            let temporary = self.temporary();
            self.block.takes.push(temporary);
            Operand::Temporary(temporary)
        })
    }

    fn peek(&mut self) -> Operand {
        let top = self.pop();
        self.push(top);
        top
    }

    fn compute(&mut self, computation: Computation) -> Operand {
        let temporary = self.temporary();
        self.block.code.push((temporary, computation));
        Operand::Temporary(temporary)
    }

    fn temporary(&mut self) -> Temporary {
        self.used += 1;
        self.used - 1
    }
}
