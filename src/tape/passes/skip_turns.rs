//! Speeds up loops that branch but go the same way for many turns, as division and comparison do.
//!
//! A path through a loop is *steady* if it only adds constants to cells. Each value that it tests
//! then changes by a constant too, so the number of turns until some test comes out differently
//! can be computed, and those turns taken at once. This is valid for cells that wrap.

use std::cmp::Reverse;

use super::context::Context;
use super::paths::{self, Path};
use crate::tape::config::Shape;
use crate::tape::plan::{Algebra, Limit, Node, Polynomial, Room, SkipTurns, Test};

/// A longer loop spends too little of its time on any one path.
const MAX_LOOP_NODES: usize = 96;

pub(super) fn run(nodes: Vec<Node>, context: &Context) -> Vec<Node> {
    let Context { algebra, shape, .. } = *context;
    if !matches!(algebra, Algebra::Wrapping(_)) {
        return nodes;
    }
    let partners = paths::partners(&nodes);
    let skip_for = |start: usize| {
        let Node::Open(block) = nodes[start] else { return None };
        // Beside a wall, asking for the room of a path that is never taken could fail for ever.
        if !block.repeats
            || partners[start] - start > MAX_LOOP_NODES
            || (block.unbalanced && shape.has_wall())
        {
            return None;
        }
        let paths = paths::through(&nodes, &partners, start, algebra).into_iter();
        let skips = paths
            .filter(|path| names_each_cell_once(path.room, shape))
            .filter_map(|path| Some((steady(&path, algebra)?, path.room)))
            // With only its own counter, an unbalanced loop is most likely crossing an array, and is
            // steady just while that is empty.
            .filter(|(skip, _)| skip.limits.len() > 1 || !block.unbalanced);
        let (skip, room) = skips.min_by_key(|(skip, _)| {
            (
                Reverse(skip.limits.len()),
                skip.conditions.iter().filter(|each| each.1 == Test::Zero).count(),
            )
        })?;
        // The body of an unbalanced loop starts with a segment, which the skip belongs in.
        Some((start + usize::from(block.unbalanced), skip, room))
    };
    let mut skips =
        (0..nodes.len()).filter_map(skip_for).collect::<Vec<_>>().into_iter().peekable();

    let mut result = Vec::with_capacity(nodes.len() + skips.len());
    for (index, mut node) in nodes.into_iter().enumerate() {
        let skip = skips.next_if(|(after, ..)| *after == index);
        if let (Node::Segment { room, .. }, Some((.., needed))) = (&mut node, &skip) {
            *room = *needed;
        }
        result.push(node);
        result.extend(skip.map(|(_, skip, _)| Node::SkipTurns(Box::new(skip))));
    }
    result
}

/// On a small ring, two offsets could be the same cell.
fn names_each_cell_once(room: Room, shape: Shape) -> bool {
    [-i64::from(room.left), room.right.into()].into_iter().all(|end| shape.shortest(end) == end)
}

fn steady(path: &Path, algebra: Algebra) -> Option<SkipTurns> {
    // A scratch cell that the path sets has that value from the second turn on.
    let set = path.effect.0.iter().filter_map(|each| Some((each.cell, each.value.as_constant()?)));
    let found_zero = path.zero.iter().filter_map(|value| {
        let cell = value.cells().next()?;
        Some((cell, algebra.multiply(value.as_step_of(cell)?, -1)?))
    });
    let mut given: Vec<(i32, i64)> = found_zero.chain(set).collect();
    given.sort_by_key(|&(cell, _)| cell);
    given.dedup_by_key(|&mut (cell, _)| cell);
    let known = |cell: i32| {
        given.iter().find(|each| each.0 == cell).map(|&(_, value)| Polynomial::constant(value))
    };

    let mut steps = Vec::new();
    for assignment in &path.effect.0 {
        let (cell, value) = (assignment.cell, assignment.value.substitute(known, algebra)?);
        match known(cell) {
            Some(before) => (value == before).then_some(())?,
            None => steps.push((cell, value.as_step_of(cell)?)),
        }
    }
    steps.retain(|&(_, step)| step != 0);
    for value in &path.zero {
        (value.substitute(known, algebra)?.as_constant()? == 0).then_some(())?;
    }

    let (mut nonzero, mut limits) = (Vec::new(), Vec::new());
    for value in &path.nonzero {
        let value = value.substitute(known, algebra)?;
        match change_per_turn(&value, &steps, algebra)? {
            0 if value.as_constant() == Some(0) => return None,
            0 => nonzero.extend(value.as_constant().is_none().then_some(value)),
            step => {
                let per_unit = Polynomial::constant(algebra.turns_per_unit(step)?);
                let distance = value.times(&per_unit, algebra)?;
                limits.push(Limit { distance, per_turn: Polynomial::constant(1) });
            }
        }
    }
    let given = given.iter().map(|&(cell, value)| {
        (Polynomial::cell_plus(cell, algebra.reduce(value.wrapping_neg())), Test::Zero)
    });
    let conditions = given.chain(nonzero.into_iter().map(|value| (value, Test::Nonzero))).collect();
    let steps = steps.iter().map(|&(cell, step)| (cell, Polynomial::constant(step))).collect();
    (!limits.is_empty()).then_some(SkipTurns { room: Room::default(), conditions, limits, steps })
}

/// What each turn adds to `value`, if that is a constant.
fn change_per_turn(value: &Polynomial, steps: &[(i32, i64)], algebra: Algebra) -> Option<i64> {
    let stepped = |cell: i32| {
        steps.iter().find(|each| each.0 == cell).map(|&(_, step)| Polynomial::cell_plus(cell, step))
    };
    let negated = value.times(&Polynomial::constant(algebra.reduce(-1)), algebra)?;
    value.substitute(stepped, algebra)?.plus(&negated, algebra)?.as_constant()
}
