//! The portable engine: a plan as compact ops, and a loop that runs them.

mod compile;
mod run;

pub(super) use compile::compile;

use super::plan::{Assignment, Room};

/// Cells are offsets from the head. A `shift` moves the head first, and `node` is where the op
/// came from, for when it leaves.
#[derive(Debug)]
enum Op<C> {
    Set {
        cell: i32,
        value: C,
    },
    Add {
        cell: i32,
        amount: C,
    },
    /// `to += from * factor`
    AddTimes {
        to: i32,
        from: i32,
        factor: C,
    },
    /// `to += from * factor; from = 0`
    Drain {
        to: i32,
        from: i32,
        factor: C,
    },
    /// `to = from * factor + constant`
    SetTimes {
        to: i32,
        from: i32,
        factor: C,
        constant: C,
    },
    /// Any other assignment, by its index.
    Assign(u32),
    Write(i32),
    /// Writes a text, by its index.
    Print(u32),
    Read(i32),
    Shift(i32),
    Scan {
        shift: i32,
        stride: i32,
        node: u32,
    },
    Guard {
        shift: i32,
        room: Room,
        node: u32,
    },
    JumpIfZero {
        shift: i32,
        cell: i32,
        target: u32,
    },
    JumpIfNonzero {
        shift: i32,
        cell: i32,
        target: u32,
    },
    /// The end of a loop that moves the head one way: a guard on that side, then the jump back.
    Roam {
        shift: i32,
        reach: i32,
        target: u32,
        node: u32,
    },
    Jump(u32),
    Countdown {
        cell: i32,
        rising: bool,
    },
    Bind {
        slot: u32,
        binding: u32,
    },
    Dispatch {
        slot: u32,
    },
    Leave {
        node: u32,
    },
}

pub(super) struct Vm<'a, C> {
    ops: Vec<Op<C>>,
    /// For each entry, its op, and the shift that the op will make although the head already has.
    entries: Vec<(u32, i32)>,
    /// For each binding, the op that it leads to.
    binding_targets: Vec<u32>,
    assignments: Vec<&'a Assignment>,
    texts: Vec<&'a [u8]>,
    clearance: usize,
    /// The bytes of unbounded cells that have been copied since their total was last checked.
    copied: u64,
}
