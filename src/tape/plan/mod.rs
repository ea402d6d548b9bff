//! The optimised form of a tape program, which the VM and the JIT both run.
//!
//! A plan is a flat list, so nothing recurses over it. A *cell* in it is an offset from the head,
//! and on a ring always the shortest one, so that different offsets are different cells.

mod algebra;
mod display;
mod edges;
mod polynomial;
mod skip_turns;
mod update;

pub(super) use algebra::Algebra;
pub(super) use edges::Edges;
pub(super) use polynomial::{Polynomial, Term};
pub(super) use skip_turns::{Limit, SkipTurns, Test};
pub(super) use update::{Assignment, Update};

#[derive(Clone, Debug)]
pub(super) enum Node {
    Update(Update),
    Write(i32),
    /// Writes bytes that were known in advance.
    Print(Vec<u8>),
    Read {
        cell: i32,
        pc: u32,
    },
    /// Moves the head.
    Shift(i32),
    /// Moves the head by `stride` until it is on a zero, and leaves if it is then near an edge.
    /// `pc` and `close` are the two ends of the loop that it was.
    Scan {
        stride: i32,
        pc: u32,
        close: u32,
    },
    Open(Block),
    /// Ends the innermost block. `polls` says whether to look for an interrupt before repeating.
    Close {
        pc: u32,
        polls: bool,
    },
    SkipTurns(Box<SkipTurns>),
    /// Never ends if the value is negative: what is left of a solved loop on unbounded cells, whose
    /// counter may be heading away from zero.
    HangIfNegative {
        value: Polynomial,
        pc: u32,
    },
    /// A place that jumps lead to.
    Target(u32),
    /// Goes to a target, perhaps depending on the cell at the head.
    Jump {
        when: Condition,
        target: u32,
        pc: u32,
    },
    Bind {
        slot: u32,
        binding: u32,
    },
    /// Goes to the target of the binding in a slot, if it holds one.
    Dispatch {
        slot: u32,
        pc: u32,
    },
    /// Goes to the target at the start of a routine.
    Call {
        routine: u32,
        pc: u32,
    },
    /// Goes to the target after the latest call, or ends the program if there is none.
    Return {
        pc: u32,
    },
    Leave(Resume),
    /// Starts a stretch in which the head does not leave `room`. Here the state is exactly the
    /// stepping machine's at `pc`. The last pass replaces these with guards and entries.
    Segment {
        pc: u32,
        room: Room,
        is_entry: bool,
    },
    /// Leaves unless `room` is within the window. A side that is 0 is not checked.
    Guard {
        room: Room,
        resume: Resume,
    },
    /// Where the code can be entered when the stepping machine is at `pc` and has `room`.
    Entry {
        pc: u32,
        room: Room,
    },
}

/// Nodes that run only if a cell is not zero.
#[derive(Clone, Copy, Debug)]
pub(super) struct Block {
    pub(super) cell: i32,
    /// Whether this is a loop, as opposed to running at most once.
    pub(super) repeats: bool,
    /// Whether it holds segments of its own, and so may move the head.
    pub(super) unbalanced: bool,
    /// Whether it holds a target.
    pub(super) entered: bool,
    pub(super) pc: u32,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Condition {
    Always,
    Zero,
    Nonzero,
}

/// How the run goes on after the code has left.
#[derive(Clone, Copy, Debug)]
pub(super) enum Resume {
    /// At the entry for this op, if there is room for it.
    Enter(u32),
    /// With the stepping machine taking this op.
    Step(u32),
}

/// A number of cells on each side of the head.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) struct Room {
    pub(super) left: u32,
    pub(super) right: u32,
}

impl Room {
    pub(super) fn both(cells: u32) -> Self {
        Self { left: cells, right: cells }
    }

    pub(super) fn each(self, other: Self, pick: fn(u32, u32) -> u32) -> Self {
        Self { left: pick(self.left, other.left), right: pick(self.right, other.right) }
    }

    pub(super) fn after_shift(self, distance: i32) -> Self {
        Self {
            left: self.left.saturating_add_signed(distance),
            right: self.right.saturating_add_signed(-distance),
        }
    }
}

pub(super) struct Plan {
    pub(super) nodes: Vec<Node>,
    /// The room that a guard or scan checks for, unless more is needed.
    pub(super) clearance: u32,
    /// The room that each entry needs, in the order of the nodes.
    rooms: Vec<Room>,
    /// For each op, one more than the number of its entry, or 0.
    entries: Vec<u32>,
}

impl Plan {
    pub(super) fn new(nodes: Vec<Node>, clearance: u32, op_count: usize) -> Self {
        let (mut rooms, mut entries) = (Vec::new(), vec![0; op_count]);
        for node in &nodes {
            if let Node::Entry { pc, room } = *node {
                rooms.push(room);
                entries[pc as usize] = rooms.len() as u32;
            }
        }
        Self { nodes, clearance, rooms, entries }
    }

    #[inline]
    pub(super) fn entry_at(&self, pc: usize) -> Option<(usize, Room)> {
        let entry = self.entries[pc].checked_sub(1)? as usize;
        Some((entry, self.rooms[entry]))
    }
}
