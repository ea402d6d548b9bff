//! The VM's form of a plan.

use super::store::Store;
use crate::tape::code::Place;

pub(super) struct Bytecode<C> {
    pub(super) ops: Vec<Op<C>>,
    pub(super) entries: Vec<Entry>,
    /// The VM's op for each target, by the target's index in the program.
    pub(super) targets: Vec<u32>,
    /// Where each place that can overflow is. Only cells wider than a word have these.
    pub(super) places: Vec<(Place, Entry)>,
}

/// Makes the stores, moves the head by `shift`, and then acts.
pub(super) struct Op<C> {
    pub(super) stores: Box<[Store<C>]>,
    pub(super) shift: i32,
    pub(super) action: Action,
    /// The node of the plan that the action comes from.
    pub(super) node: u32,
}

/// A place part-way through an op: this many stores, and this much of the shift, are done.
#[derive(Clone, Copy, Default)]
pub(super) struct Entry {
    pub(super) op: u32,
    pub(super) stores: u32,
    pub(super) shift: i32,
}

/// Cells are offsets from the head.
#[derive(Clone, Copy)]
#[repr(u8)]
pub(super) enum Action {
    /// Leaves unless the cell at `reach` is in the window, and otherwise may jump, depending on
    /// `cell`. `walks` says that this op is a whole loop, which moves the head.
    Branch { jumps: Jumps, walks: bool, cell: i32, reach: i32, target: u32 },
    /// Scans, and then leaves unless the cell at `reach` is in the window.
    Scan { stride: i32, reach: i32 },
    /// Anything rarer is done by looking at the node.
    Other,
}

/// Numbered so that a branch is taken when this differs from "the cell is zero" as a number.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Jumps {
    IfZero = 0,
    IfNonzero = 1,
    Always = 2,
}
