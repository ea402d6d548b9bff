//! The portable engine: a plan as compact ops, and a loop that runs them.
//!
//! An indirect jump for each small op is what makes interpreters slow. So an op here is a whole run
//! of stores, a move and one action, and there are only three kinds of store and of action: few
//! enough that the compiler tells them apart with plain branches, not a table.

mod compile;
mod run;
mod skip;
mod store;

pub(super) use compile::compile;
use store::Store;

use super::plan::{Polynomial, Room, SkipTurns};

pub(super) struct Vm<'a, C> {
    ops: Vec<Op<'a, C>>,
    entries: Vec<Entry>,
    /// For each binding, the op that it leads to.
    binding_targets: Vec<u32>,
    /// The bytes of unbounded cells that have been copied since their total was last checked.
    copied: u64,
}

/// Makes the stores, moves the head by `shift`, and then acts.
struct Op<'a, C> {
    stores: Box<[Store<'a, C>]>,
    shift: i32,
    action: Action<'a>,
}

/// A place part-way through an op: this many stores, and this much of the shift, are done.
#[derive(Clone, Copy)]
struct Entry {
    op: u32,
    stores: u32,
    shift: i32,
}

/// Cells are offsets from the head, and `node` is what to report on leaving.
#[derive(Clone, Copy)]
#[repr(u8)]
enum Action<'a> {
    /// Leaves unless the cell at `reach` is in the window, and otherwise jumps if whether `cell` is
    /// zero equals `if_zero`.
    Branch {
        if_zero: bool,
        cell: i32,
        reach: i32,
        target: u32,
        node: u32,
    },
    /// Scans, and then leaves unless the cell at `reach` is in the window.
    Scan {
        stride: i32,
        reach: i32,
        node: u32,
    },
    Other(Other<'a>),
}

#[derive(Clone, Copy)]
enum Other<'a> {
    Guard { room: Room, node: u32 },
    Write(i32),
    Print(&'a [u8]),
    Read(i32),
    SkipTurns(&'a SkipTurns),
    Jump(u32),
    HangIfNegative(&'a Polynomial),
    Bind { slot: u32, binding: u32 },
    Dispatch { slot: u32 },
    Leave { node: u32 },
}
