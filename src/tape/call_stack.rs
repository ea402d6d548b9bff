//! The calls that are under way, and the slots of each.

use super::{Op, Program, Routine};
use crate::{Diagnostic, Limits, Stop};

pub(super) const MAX_CALL_DEPTH: usize = 10_000;

/// What an unbound slot holds. A bound one holds its binding's index plus one.
pub(super) const UNBOUND: u32 = 0;

/// Neither list ever shrinks, so that native code can make a call by moving two pointers.
#[derive(Clone)]
pub(super) struct CallStack {
    /// The first `depth` of these are the indices of the `Call` ops under way, the latest last.
    pub(super) calls: Vec<u32>,
    pub(super) depth: usize,
    /// The first `slots_in_use` of these belong to the routines under way, the current one's last.
    /// The rest are unbound.
    pub(super) slots: Vec<u32>,
    pub(super) slots_in_use: usize,
}

impl CallStack {
    pub(super) fn new(program: &Program) -> Self {
        let slots_in_use = program.routines[0].slots.len();
        Self { calls: Vec::new(), depth: 0, slots: vec![UNBOUND; slots_in_use], slots_in_use }
    }

    /// Starts `callee`, for the op at `pc`.
    #[inline]
    pub(super) fn push(&mut self, pc: u32, callee: &Routine, limits: &Limits) -> Result<(), Stop> {
        if self.depth == MAX_CALL_DEPTH {
            let message =
                format!("the call limit was reached: calls nest at most {MAX_CALL_DEPTH} deep");
            return Err(Stop::limit(Diagnostic::error(message)));
        }
        let slots_in_use = self.slots_in_use + callee.slots.len();
        limits.check_memory(slots_in_use as u64 * size_of::<u32>() as u64, "the stack of calls")?;
        self.slots.resize(slots_in_use.max(self.slots.len()), UNBOUND);
        self.calls.resize(self.calls.len().max(self.depth + 1), 0);
        self.calls[self.depth] = pc;
        (self.depth, self.slots_in_use) = (self.depth + 1, slots_in_use);
        Ok(())
    }

    /// Ends the current routine, and gives the index of the op that called it, if one did.
    #[inline]
    pub(super) fn pop(&mut self, program: &Program) -> Option<u32> {
        let count = self.routine(program).slots.len();
        self.depth = self.depth.checked_sub(1)?;
        self.slots_in_use -= count;
        self.slots[self.slots_in_use..][..count].fill(UNBOUND);
        Some(self.calls[self.depth])
    }

    /// The routines under way, the current one first.
    #[inline]
    pub(super) fn routines<'a>(&self, program: &'a Program) -> impl Iterator<Item = &'a Routine> {
        let callee = |&pc: &u32| match program.ops[pc as usize] {
            Op::Call(routine) => routine as usize,
            other => unreachable!("{other:?} made a call"),
        };
        let numbers = self.calls[..self.depth].iter().rev().map(callee).chain([0]);
        numbers.map(|number| &program.routines[number])
    }

    #[inline]
    pub(super) fn routine<'a>(&self, program: &'a Program) -> &'a Routine {
        self.routines(program).next().unwrap_or(&program.routines[0])
    }

    /// The binding in one of the current routine's slots.
    #[inline]
    pub(super) fn binding_in(&self, slot: u32, program: &Program) -> Option<u32> {
        self.slots[self.index_of(slot, program)].checked_sub(1)
    }

    #[inline]
    pub(super) fn bind(&mut self, slot: u32, binding: u32, program: &Program) {
        let index = self.index_of(slot, program);
        self.slots[index] = binding + 1;
    }

    #[inline]
    fn index_of(&self, slot: u32, program: &Program) -> usize {
        self.slots_in_use - (self.routine(program).slots.end - slot) as usize
    }
}
