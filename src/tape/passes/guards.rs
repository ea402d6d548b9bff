//! The last pass: decides where edges and interrupts are checked.
//!
//! A guard checks for a generous *clearance* on one side of the head or both, and the pass tracks
//! how much of it is left as the head moves. Most segments fit in what is left, and need no guard.

use crate::tape::config::Shape;
use crate::tape::plan::{Algebra, Block, Node, Resume, Room};

/// Beside a wall there is nowhere to move the edge to, so guards ask only for what they need.
pub(super) fn clearance(shape: Shape) -> u32 {
    const USUAL: u64 = 512;
    match shape {
        Shape::Ring(size) => (size / 16).min(USUAL) as u32,
        Shape::Open => USUAL as u32,
        Shape::Walled(_) | Shape::OpenRight => 0,
    }
}

pub(super) fn place(nodes: Vec<Node>, clearance: u32, algebra: Algebra) -> Vec<Node> {
    let mut placer = Placer {
        nodes: Vec::with_capacity(nodes.len()),
        open: Vec::new(),
        known: Room::default(),
        clearance,
        algebra,
    };
    // Code that a jump reaches can count on this much, and each jump provides it.
    let at_targets = Room::both(clearance / 4);
    for node in nodes {
        match node {
            Node::Segment { pc, room, is_entry } => {
                placer.require(room, Resume::Enter(pc));
                placer.nodes.extend(is_entry.then_some(Node::Entry { pc, room: placer.known }));
                continue;
            }
            Node::Close { pc, .. } => {
                placer.close(pc);
                continue;
            }
            Node::Open(block) => placer.open(block),
            Node::Shift(distance) => placer.known = placer.known.after_shift(distance),
            Node::Scan { stride, close, .. } => {
                placer.nodes.push(Node::Entry { pc: close, room: placer.known });
                *(if stride < 0 { &mut placer.known.left } else { &mut placer.known.right }) =
                    clearance;
            }
            Node::Target(pc) => {
                placer.require(at_targets, Resume::Enter(pc));
                placer.known = at_targets;
            }
            Node::Jump { pc, .. } | Node::Dispatch { pc, .. } => {
                placer.require(at_targets, Resume::Step(pc))
            }
            Node::Call { pc, .. } => {
                placer.require(at_targets, Resume::Step(pc));
                placer.known = Room::default();
            }
            Node::Return { pc } => {
                placer.require(at_targets, Resume::Enter(pc));
                placer.known = Room::default();
            }
            Node::Leave(_) => placer.known = Room::default(),
            _ => {}
        }
        placer.nodes.push(node);
    }
    placer.nodes
}

struct Placer {
    nodes: Vec<Node>,
    open: Vec<OpenBlock>,
    /// The cells on each side of the head that are certain to be in the window.
    known: Room,
    clearance: u32,
    algebra: Algebra,
}

struct OpenBlock {
    block: Block,
    /// The index of its first node.
    body: usize,
    before: Room,
    /// What its body counts on at the start of each turn.
    assumed: Room,
}

impl Placer {
    fn require(&mut self, needed: Room, resume: Resume) {
        let check =
            |known: u32, needed: u32| if known < needed { needed.max(self.clearance) } else { 0 };
        let room = Room {
            left: check(self.known.left, needed.left),
            right: check(self.known.right, needed.right),
        };
        if room != Room::default() {
            self.nodes.push(Node::Guard { room, resume });
            self.known = self.known.each(room, u32::max);
        }
    }

    fn open(&mut self, block: Block) {
        let loops_away = block.unbalanced && block.repeats;
        if loops_away {
            self.require(Room::both(self.clearance / 8), Resume::Step(block.pc));
        }
        let before = self.known;
        if loops_away {
            // Assuming less than a guard gives lets a turn that ends in a guard move on a little.
            self.known = before.each(Room::both(self.clearance / 2), u32::min);
        }
        self.open.push(OpenBlock {
            block,
            body: self.nodes.len() + 1,
            before,
            assumed: self.known,
        });
    }

    fn close(&mut self, pc: u32) {
        let Some(OpenBlock { block, body, before, assumed }) = self.open.pop() else { return };
        if block.repeats {
            self.require(assumed, Resume::Step(pc));
        }
        let polls = block.repeats && !self.is_brief(block, &self.nodes[body..]);
        self.nodes.push(Node::Close { pc, polls });
        self.known = self.known.each(before, u32::min);
    }

    /// Whether a loop is sure to end or fail a guard before long, and so need not poll: it holds
    /// no other loop, and either moves the head the same way each turn or counts down a byte.
    fn is_brief(&self, block: Block, body: &[Node]) -> bool {
        let (mut depth, mut shift, mut step) = (0, 0, Some(0));
        for node in body {
            match node {
                Node::Open(inner) if !inner.repeats && depth < 4 => depth += 1,
                Node::Close { .. } => depth -= 1,
                Node::Shift(distance)
                    if shift * distance.signum() >= 0 && (depth == 0 || shift != 0) =>
                {
                    shift = distance.signum()
                }
                Node::Update(update) => {
                    if let Some(value) = update.value_of(block.cell) {
                        let added = value.as_step_of(block.cell).filter(|_| depth == 0);
                        step = step.zip(added).map(|(step, added)| step ^ (added & 1));
                    }
                }
                Node::Write(_) | Node::Print(_) | Node::Guard { .. } | Node::Entry { .. } => {}
                _ => return false,
            }
        }
        if block.unbalanced {
            shift != 0
        } else {
            step == Some(1) && matches!(self.algebra, Algebra::Wrapping(..=8))
        }
    }
}
