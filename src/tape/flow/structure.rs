//! Sorts a program's jumps into loops and the rest, and finds the loops that keep the head still.

use crate::tape::{Op, Program};

/// The widest stretch of tape that straight-line code may address from one position.
pub(in crate::tape) const WIDEST_REACH: i64 = 1 << 20;

/// A tape with a wall checks each loop that nests deeper than this on its own. Checking an outer
/// loop's whole reach at once could fail for ever over an inner loop that never runs.
const DEEPEST_BESIDE_A_WALL: u32 = 2;

/// An op's part in a loop.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(in crate::tape) enum Role {
    None,
    /// Opens a loop in which every op's cell is a fixed distance from the loop's own.
    OpensBalanced,
    OpensUnbalanced,
    /// Opens a loop that a jump can enter at some place besides its test.
    OpensEntered,
    Closes,
}

pub(in crate::tape) struct Structure {
    pub(in crate::tape) roles: Vec<Role>,
    /// Whether a jump that is no loop's own can lead to each op.
    pub(in crate::tape) is_target: Vec<bool>,
}

/// A loop that is still open, with the head's offsets inside it.
struct OpenLoop {
    pc: usize,
    start: i64,
    low: i64,
    high: i64,
    depth: u32,
    unbalanced: bool,
    entered: bool,
}

impl Structure {
    pub(in crate::tape) fn of(program: &Program) -> Self {
        let roles = nested_loops(&program.ops);
        let mut structure = Self { is_target: vec![false; roles.len()], roles };
        structure.mark_targets(program);
        structure.classify_loops(program);
        structure
    }

    fn mark_targets(&mut self, program: &Program) {
        let by_slot = program.bindings_by_slot();
        for (op, role) in program.ops.iter().zip(&self.roles) {
            match *op {
                Op::JumpIfZero(target) | Op::JumpIfNonzero(target) | Op::Jump(target)
                    if *role == Role::None =>
                {
                    self.is_target[target as usize] = true;
                }
                Op::Label(slot) => {
                    for target in by_slot[slot as usize].iter().filter_map(|binding| binding.target)
                    {
                        self.is_target[target as usize] = true;
                    }
                }
                _ => {}
            }
        }
    }

    fn classify_loops(&mut self, program: &Program) {
        let shape = program.config.shape;
        let open_at = |pc: usize, start: i64| OpenLoop {
            pc,
            start,
            low: start,
            high: start,
            depth: 1,
            unbalanced: false,
            entered: false,
        };
        let (mut outer, mut inner, mut offset) = (Vec::new(), open_at(0, 0), 0);
        for (pc, &op) in program.ops.iter().enumerate() {
            inner.entered |= self.is_target[pc];
            match (op, self.roles[pc]) {
                (Op::Move(distance), _) => {
                    offset += i64::from(distance);
                    (inner.low, inner.high) = (inner.low.min(offset), inner.high.max(offset));
                }
                (Op::Add(_) | Op::Write | Op::Read | Op::Bind(_) | Op::Pass, _) => {}
                (_, Role::None) => inner.unbalanced = true,
                (_, Role::Closes) => {
                    let Some(parent) = outer.pop() else { continue };
                    let mut done = std::mem::replace(&mut inner, parent);
                    done.unbalanced |= shape.shortest(offset - done.start) != 0
                        || done.high - done.low > WIDEST_REACH
                        || (shape.has_wall() && done.depth > DEEPEST_BESIDE_A_WALL);
                    self.roles[done.pc] = match (done.entered, done.unbalanced) {
                        (true, _) => Role::OpensEntered,
                        (false, true) => Role::OpensUnbalanced,
                        (false, false) => Role::OpensBalanced,
                    };
                    (inner.low, inner.high) = (inner.low.min(done.low), inner.high.max(done.high));
                    inner.depth = inner.depth.max(done.depth + 1);
                    inner.unbalanced |= done.unbalanced;
                    inner.entered |= done.entered;
                }
                _ => outer.push(std::mem::replace(&mut inner, open_at(pc, offset))),
            }
        }
    }
}

/// Pairs the jumps that lead just past each other, dropping any pair that another cuts across.
fn nested_loops(ops: &[Op]) -> Vec<Role> {
    let mut roles = vec![Role::None; ops.len()];
    let mut open: Vec<usize> = Vec::new();
    for (pc, &op) in ops.iter().enumerate() {
        match op {
            Op::JumpIfZero(exit)
                if exit as usize > pc
                    && ops[exit as usize - 1] == Op::JumpIfNonzero(pc as u32 + 1) =>
            {
                roles[pc] = Role::OpensUnbalanced;
                open.push(pc);
            }
            Op::JumpIfNonzero(body @ 1..) => {
                let partner = body as usize - 1;
                if roles[partner] == Role::OpensUnbalanced
                    && ops[partner] == Op::JumpIfZero(pc as u32 + 1)
                {
                    while let Some(cut) = open.pop().filter(|&top| top != partner) {
                        roles[cut] = Role::None;
                    }
                    roles[pc] = Role::Closes;
                }
            }
            _ => {}
        }
    }
    roles
}
