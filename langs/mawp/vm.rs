//! The portable engine: runs blocks on the stack's words.

use super::arithmetic;
use super::blocks::{Block, Blocks, Computation, End, Operand, TEMPORARIES};
use super::stack::Stack;
use super::value::BOXED;
use crate::Interrupt;

type Temporaries = [u64; TEMPORARIES];

/// Runs from the block at `index`, and returns the op that the stepping machine must take next.
pub(super) fn run(
    blocks: &Blocks,
    mut index: usize,
    stack: &mut Stack,
    variables: &mut [u64; 4],
    interrupt: &Interrupt,
) -> u32 {
    let mut temporaries = [0; TEMPORARIES];
    loop {
        let block = &blocks.blocks[index];
        if interrupt.is_raised() || compute(block, stack, variables, &mut temporaries).is_none() {
            return block.pc;
        }
        commit(block, stack, variables, &temporaries);
        index += 1;
        match block.end {
            End::Next => {}
            End::Branch { tested, if_zero, target } => {
                if blocks.numbers.value(temporaries[usize::from(tested)]).is_zero() == if_zero {
                    index = blocks.at(target);
                }
            }
            End::Jump(target) => index = blocks.at(target),
            End::Reverse => stack.reverse(),
            End::Sink if stack.length > 0 => stack.sink(),
            End::Raise if stack.length > 0 => stack.raise(),
            End::Sink | End::Raise | End::Step => return block.end_pc,
        }
    }
}

#[inline]
fn compute(
    block: &Block,
    stack: &Stack,
    variables: &[u64; 4],
    temporaries: &mut Temporaries,
) -> Option<()> {
    let plain = |word: u64| (word != BOXED).then_some(word);
    if stack.length < block.takes.len() || stack.length + block.peak > stack.words.len() {
        return None;
    }
    for (depth, &temporary) in block.takes.iter().enumerate() {
        temporaries[usize::from(temporary)] = plain(stack.words[stack.index(depth)])?;
    }
    for &(temporary, computation) in &block.code {
        temporaries[usize::from(temporary)] = match computation {
            Computation::Binary(operator, second, top) => arithmetic::on_words(
                operator,
                word(second, temporaries),
                word(top, temporaries),
                stack.numbers,
            )?,
            Computation::Variable(variable) => plain(variables[usize::from(variable)])?,
            Computation::Length(change) => {
                stack.numbers.count(stack.length.wrapping_add_signed(change as isize)).word()
            }
        };
    }
    Some(())
}

#[inline]
fn commit(block: &Block, stack: &mut Stack, variables: &mut [u64; 4], temporaries: &Temporaries) {
    stack.top = stack.index(block.takes.len());
    for &operand in &block.puts {
        stack.top = stack.index(usize::MAX);
        stack.words[stack.top] = word(operand, temporaries);
    }
    stack.length = stack.length + block.puts.len() - block.takes.len();
    for (variable, store) in variables.iter_mut().zip(block.stores) {
        if let Some(operand) = store {
            *variable = word(operand, temporaries);
        }
    }
}

#[inline]
fn word(operand: Operand, temporaries: &Temporaries) -> u64 {
    match operand {
        Operand::Temporary(temporary) => temporaries[usize::from(temporary)],
        Operand::Word(word) => word,
    }
}
