//! The optimised form: runs of ops as arithmetic on temporaries, with the stack touched only at
//! each run's start and end.
//!
//! A block is all or nothing. It handles plain words alone, and if it meets anything else (too few
//! values, an overflow, a string) it has changed nothing, and the stepping machine takes its ops.

mod build;
mod display;

use super::ir::{Binary, Ir};
use super::machine::Machine;
use super::stack::Stack;
use super::value::{BOXED, Numbers, Value};
use crate::language::engine::FastPath;
use crate::{Interrupt, Runtime};

/// How many temporaries a block may use: as many as the JIT has registers for.
pub(super) const TEMPORARIES: usize = 7;

pub(super) type Temporary = u8;

pub(super) struct Blocks {
    /// In the order of their ops. The last stands for the end of the program.
    pub(super) blocks: Vec<Block>,
    pub(super) numbers: Numbers,
    /// For each op and the end, the index of the block that starts there, or `u32::MAX`.
    starts: Vec<u32>,
}

#[derive(Debug, Default)]
pub(super) struct Block {
    /// Its first op, and the op that `end` stands for.
    pub(super) pc: u32,
    pub(super) end_pc: u32,
    /// Where the values that it takes go, from the top down.
    pub(super) takes: Vec<Temporary>,
    /// The most that the stack grows on the way.
    pub(super) peak: usize,
    pub(super) code: Vec<(Temporary, Computation)>,
    /// The values that it leaves, the top last.
    pub(super) puts: Vec<Operand>,
    pub(super) stores: [Option<Operand>; 4],
    pub(super) end: End,
}

#[derive(Clone, Copy, Debug)]
pub(super) enum Computation {
    Binary(Binary, Operand, Operand),
    Variable(u8),
    /// The stack's length at the block's start, plus this.
    Length(i32),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Operand {
    Temporary(Temporary),
    Word(u64),
}

/// What follows a block. Unless it says otherwise, the next block does.
#[derive(Clone, Copy, Debug, Default)]
pub(super) enum End {
    #[default]
    Next,
    /// Goes to the block at `target` if whether `tested` is zero equals `if_zero`.
    Branch {
        tested: Temporary,
        if_zero: bool,
        target: u32,
    },
    Jump(u32),
    Reverse,
    Sink,
    Raise,
    /// Leaves the op to the stepping machine.
    Step,
}

impl Blocks {
    pub(super) fn new(ir: &Ir) -> Self {
        let blocks = build::build(ir);
        let mut starts = vec![u32::MAX; ir.ops.len() + 1];
        for (index, block) in (0..).zip(&blocks) {
            starts[block.pc as usize] = index;
        }
        Self { blocks, numbers: ir.numbers(), starts }
    }

    /// The block that a jump to this op reaches.
    #[inline]
    pub(super) fn at(&self, pc: u32) -> usize {
        self.starts[pc as usize] as usize
    }

    /// The blocks as `run` runs them, which is the VM or native code.
    pub(super) fn fast_path(
        &self,
        run: impl Fn(usize, &mut Stack, &mut [u64; 4], &Interrupt) -> u32,
    ) -> impl FastPath<Machine> {
        move |machine: &mut Machine, runtime: &mut Runtime<'_>| {
            self.enter(machine, |block, stack, words| {
                run(block, stack, words, runtime.interrupt())
            });
            Ok(())
        }
    }

    /// If a block starts where the machine is, calls `run` with it, the stack and the variables as
    /// words. `run` returns the op at which it stopped.
    #[inline]
    fn enter(
        &self,
        machine: &mut Machine,
        run: impl FnOnce(usize, &mut Stack, &mut [u64; 4]) -> u32,
    ) {
        let Some(&block) = self.starts.get(machine.pc).filter(|&&block| block != u32::MAX) else {
            return;
        };
        let mut words =
            machine.variables.each_ref().map(|value| value.as_ref().map_or(BOXED, Value::word));
        machine.pc = run(block as usize, &mut machine.stack, &mut words) as usize;
        for (variable, word) in
            machine.variables.iter_mut().zip(words).filter(|(_, word)| *word != BOXED)
        {
            *variable = Some(self.numbers.value(word));
        }
    }
}
