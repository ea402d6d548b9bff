//! Lists the ways through one turn of a loop, by running it on unknown cells.

use crate::tape::plan::{Algebra, Assignment, Node, Polynomial, Room, Update};

/// The most nodes that are visited for one loop. The bound keeps the search linear.
const MAX_VISITS: usize = 96;

/// The most cells that a path may change.
const MAX_CHANGED: usize = 12;

/// One way through a turn, in terms of the cells as they were when the turn began.
#[derive(Clone, Default)]
pub(super) struct Path {
    pub(super) effect: Update,
    /// The values that were tested, sorted by what they have to be for this path to be taken.
    pub(super) zero: Vec<Polynomial>,
    pub(super) nonzero: Vec<Polynomial>,
    /// Everywhere that the head has been.
    pub(super) room: Room,
    head: i32,
}

/// For each `Open`, the index of its `Close`, and the other way round.
pub(super) fn partners(nodes: &[Node]) -> Vec<usize> {
    let (mut partners, mut open) = (vec![0; nodes.len()], Vec::new());
    for (index, node) in nodes.iter().enumerate() {
        match node {
            Node::Open(_) => open.push(index),
            Node::Close { .. } => {
                let start = open.pop().expect("blocks are paired");
                (partners[start], partners[index]) = (index, start);
            }
            _ => {}
        }
    }
    partners
}

/// Some paths through the loop that opens at `start`: those that only compute, turn each inner
/// loop at most once, put the head back, and are followed by another turn.
pub(super) fn through(
    nodes: &[Node],
    partners: &[usize],
    start: usize,
    algebra: Algebra,
) -> Vec<Path> {
    let (mut finished, mut pending) = (Vec::new(), vec![(start + 1, Path::default())]);
    for _ in 0..MAX_VISITS {
        let Some((index, path)) = pending.pop() else { break };
        let mut go =
            |next: usize, path: Option<Path>| pending.extend(path.map(|path| (next, path)));
        match nodes[index] {
            Node::Update(ref update) => go(index + 1, path.update(update, algebra)),
            Node::Shift(distance) => go(index + 1, Some(path.shift(distance))),
            Node::Segment { room, .. } => go(index + 1, Some(path.reach(room))),
            Node::Scan { stride, .. } => {
                go(index + 1, path.clone().test(0, true));
                let moved = path.test(0, false).map(|path| path.shift(stride));
                go(index + 1, moved.and_then(|path| path.test(0, true)));
            }
            Node::Open(block) => {
                go(partners[index] + 1, path.clone().test(block.cell, true));
                let is_unrolled = matches!(nodes[index + 1], Node::Segment { is_entry: false, .. });
                go(index + 1, path.test(block.cell, false).filter(|_| !is_unrolled));
            }
            Node::Close { .. } => match nodes[partners[index]] {
                Node::Open(block) if partners[index] == start => {
                    finished.extend(path.test(block.cell, false).filter(|path| path.head == 0));
                }
                Node::Open(block) if block.repeats => go(index + 1, path.test(block.cell, true)),
                _ => go(index + 1, Some(path)),
            },
            _ => {}
        }
    }
    finished
}

impl Path {
    fn value(&self, cell: i32) -> Polynomial {
        let cell = self.head + cell;
        self.effect.value_of(cell).cloned().unwrap_or_else(|| Polynomial::cell_plus(cell, 0))
    }

    fn update(mut self, update: &Update, algebra: Algebra) -> Option<Self> {
        for assignment in &update.0 {
            let value = assignment.value.substitute(|cell| Some(self.value(cell)), algebra)?;
            let cell = self.head + assignment.cell;
            self.effect.0.retain(|earlier| earlier.cell != cell);
            self.effect.0.push(Assignment { cell, value });
        }
        (self.effect.0.len() <= MAX_CHANGED).then_some(self)
    }

    fn shift(mut self, distance: i32) -> Self {
        self.head += distance;
        self.reach(Room::default())
    }

    fn reach(mut self, room: Room) -> Self {
        self.room = self.room.each(room.after_shift(-self.head), u32::max);
        self
    }

    /// The path on which a test of `cell` finds what `is_zero` says, unless it cannot.
    fn test(mut self, cell: i32, is_zero: bool) -> Option<Self> {
        let value = self.value(cell);
        if let Some(constant) = value.as_constant() {
            return ((constant == 0) == is_zero).then_some(self);
        }
        let (same, opposite) = match is_zero {
            true => (&mut self.zero, &self.nonzero),
            false => (&mut self.nonzero, &self.zero),
        };
        if opposite.contains(&value) {
            return None;
        } else if !same.contains(&value) {
            same.push(value);
        }
        Some(self)
    }
}
