//! Skipped turns as the VM takes them.

use super::store::{at, evaluate};
use crate::tape::cell::{Cell, Width};
use crate::tape::memory::MARGIN;
use crate::tape::plan::{Limit, Polynomial, SkipTurns, Test};

pub(super) fn take<C: Cell>(skip: &SkipTurns, cells: &mut [C], head: usize, width: Width) {
    let value_of = |value: &Polynomial| evaluate(value, cells, head, width);
    let holds = |(value, test): &(Polynomial, Test)| match test {
        Test::Zero => value_of(value).is_zero(),
        Test::Nonzero => !value_of(value).is_zero(),
        Test::NotNegative => !value_of(value).is_negative(),
    };
    let has_room = head >= MARGIN + skip.room.left as usize
        && head + (skip.room.right as usize) < cells.len() - MARGIN;
    if !has_room || !skip.conditions.iter().all(holds) {
        return;
    }
    let allowed = |Limit { distance, per_turn }: &Limit| {
        let distance = value_of(distance).as_count(width)?;
        Some(match per_turn.as_constant() {
            Some(1) => distance,
            _ => distance / value_of(per_turn).as_count(width)?,
        })
    };
    let Some(turns) = skip.limits.iter().filter_map(allowed).min() else { return };
    for (cell, step) in &skip.steps {
        let total = turns.times(&evaluate(step, cells, head, width), width);
        let cell = &mut cells[at(head, *cell)];
        *cell = cell.plus(&total, width);
    }
}
