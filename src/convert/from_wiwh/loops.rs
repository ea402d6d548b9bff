//! Finds the loop that each jump belongs to.

use std::cmp::Reverse;

use crate::tape::Op;

/// What the cell must be for a loop's body to run.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Test {
    Anything,
    Zero,
    Nonzero,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Loop {
    pub(super) first: usize,
    pub(super) last: usize,
    pub(super) to_enter: Test,
    pub(super) to_repeat: Test,
}

/// The op that keeps a program from being nested loops, and why.
pub(super) type Obstacle = (usize, &'static str);

/// The loops of a routine, each before those inside it.
pub(super) fn find(ops: &[Op]) -> Result<Vec<Loop>, Obstacle> {
    // Ops that do nothing make no difference to where a jump leads.
    let real: Vec<usize> = (0..ops.len()).filter(|&pc| ops[pc] != Op::Pass).collect();
    let rank = |pc: usize| real.partition_point(|&other| other < pc);
    let jump = |pc: usize| match ops[pc] {
        Op::Jump(target) => Some((rank(target as usize), Test::Anything, Test::Anything)),
        Op::JumpIfZero(target) => Some((rank(target as usize), Test::Zero, Test::Nonzero)),
        Op::JumpIfNonzero(target) => Some((rank(target as usize), Test::Nonzero, Test::Zero)),
        _ => None,
    };

    let (mut loops, mut is_exit) = (Vec::new(), vec![false; ops.len()]);
    for (index, &last) in real.iter().enumerate() {
        let Some((start, taken, _)) = jump(last).filter(|&(start, ..)| start <= index) else {
            continue;
        };
        let stay_test = |at: usize| {
            jump(real[at])
                .filter(|exit| exit.0 == index + 1 && exit.2 != Test::Anything)
                .map(|exit| exit.2)
        };
        let (first, to_enter, to_repeat) =
            match (start.checked_sub(1).and_then(stay_test), stay_test(start)) {
                (Some(stay), _) => (real[start - 1], stay, taken),
                (None, Some(stay)) if taken == Test::Anything || taken == stay => {
                    (real[start], stay, stay)
                }
                _ => (real[start], Test::Anything, taken),
            };
        is_exit[first] |= to_enter != Test::Anything;
        loops.push(Loop { first, last, to_enter, to_repeat });
    }

    for (index, &pc) in real.iter().enumerate() {
        match (ops[pc], jump(pc)) {
            (Op::Label(_), _) => {
                return Err((pc, "where this leads depends on which bindings have been made"));
            }
            (Op::Call(_), _) => return Err((pc, "this calls another file")),
            (_, Some((target, ..))) if target > index + 1 && !is_exit[pc] => {
                return Err((pc, "this goes forwards, and is not the test at the top of a loop"));
            }
            _ => {}
        }
    }
    loops.sort_by_key(|each| (each.first, Reverse(each.last)));
    check_nesting(&loops).map(|()| loops)
}

fn check_nesting(loops: &[Loop]) -> Result<(), Obstacle> {
    let mut enclosing: Vec<usize> = Vec::new();
    for each in loops {
        while enclosing.pop_if(|last| *last < each.first).is_some() {}
        if enclosing.last().is_some_and(|&last| last < each.last) {
            return Err((each.last, "this goes back into the middle of another loop"));
        }
        enclosing.push(each.last);
    }
    Ok(())
}
