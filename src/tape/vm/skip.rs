//! Skips as the VM takes them.

use super::store::{at, evaluate};
use crate::tape::cell::{Cell, Width};
use crate::tape::plan::{Polynomial, SkipTurns};

/// Only plans for cells of up to 64 bits have skips, so a cell's low word is all of it.
pub(super) fn take<C: Cell>(skip: &SkipTurns, cells: &mut [C], head: usize, width: Width) {
    let constant = |value: i64| C::from_small(value, width);
    let value_of = |value: &Polynomial| evaluate(value, cells, head, width).low_word();
    let holds = |&(cell, value): &(i32, i64)| {
        cells[at(head, cell)].low_word() == constant(value).low_word()
    };
    if !skip.given.iter().all(holds) || skip.nonzero.iter().any(|value| value_of(value) == 0) {
        return;
    }
    let turns = constant(skip.limits.iter().map(value_of).min().unwrap_or(0) as i64);
    for &(cell, step) in &skip.steps {
        let cell = &mut cells[at(head, cell)];
        *cell = cell.plus(&turns.times(&constant(step), width), width);
    }
}
