//! What the VM and native code have in common.

use super::machine::CellMachine;
use super::plan::Plan;
use crate::{Runtime, Stop};

/// A plan, compiled for one engine.
pub(super) trait Code<C> {
    /// Runs from the `entry`th entry of the plan that this was compiled from, until it has to leave.
    fn run(
        &mut self,
        plan: &Plan,
        entry: usize,
        machine: &mut CellMachine<C>,
        runtime: &mut Runtime<'_>,
    ) -> Exit;
}

/// Why code left, and the index of the node at which it did.
pub(super) enum Exit {
    /// The node is the driver's to finish, or the run has been interrupted.
    Left(u32),
    /// Input or output failed, or a limit was reached.
    Stopped(u32, Stop),
    /// A value does not fit in a word. All is done that comes before this place, and nothing else.
    Overflowed(Place),
}

/// A node, and if it is an update, one of its assignments.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Place {
    pub(super) node: u32,
    pub(super) assignment: u32,
}
