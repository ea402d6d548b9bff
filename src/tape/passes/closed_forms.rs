//! Solves counting loops: clears, moves, multiplications, and loops of those.

use crate::tape::plan::{Algebra, Assignment, Polynomial, Update};

/// What a loop does in all: `first` if its counter is not zero, then `rest` if it still is not.
pub(super) struct ClosedForm {
    pub(super) first: Update,
    pub(super) rest: Option<Update>,
    /// What each turn adds to the counter.
    pub(super) step: i64,
}

/// Solves `while [counter] { body }`. With unbounded cells the result holds only if the loop ends.
pub(super) fn solve(body: &Update, counter: i32, algebra: Algebra) -> Option<ClosedForm> {
    let step = body.value_of(counter)?.as_step_of(counter)?;
    let per_unit = Polynomial::constant(algebra.turns_per_unit(step)?);
    let turns = Polynomial::cell_plus(counter, 0).times(&per_unit, algebra)?;
    if let Some(first) = repeat(body, counter, &turns, algebra) {
        return Some(ClosedForm { first, rest: None, step });
    }
    // An inner loop's scratch cells hold anything on the first turn, but are settled by it.
    let rest = repeat(&after_first_turn(body, algebra)?, counter, &turns, algebra)?;
    Some(ClosedForm { first: body.clone().in_order()?, rest: Some(rest), step })
}

/// `body` done `turns` times, at least once. Valid when each cell but the counter is set to, or
/// increased by, a value that no turn changes.
fn repeat(body: &Update, counter: i32, turns: &Polynomial, algebra: Algebra) -> Option<Update> {
    let solved = body.0.iter().map(|&Assignment { cell, ref value }| {
        let value = if cell == counter {
            Polynomial::constant(0)
        } else if is_invariant(value, body) {
            value.clone()
        } else {
            let increase =
                value.increase_of(cell).filter(|increase| is_invariant(increase, body))?;
            increase.times(turns, algebra)?.plus(&Polynomial::cell_plus(cell, 0), algebra)?
        };
        Some(Assignment { cell, value })
    });
    Update(solved.collect::<Option<_>>()?).in_order()
}

/// What `body` does once the cells that it sets to invariant values hold those values.
fn after_first_turn(body: &Update, algebra: Algebra) -> Option<Update> {
    let (settled, changing) =
        body.0.iter().cloned().partition(|each| is_invariant(&each.value, body));
    let settled = Update(settled);
    Update(changing).substitute(|cell| settled.value_of(cell).cloned(), algebra)
}

fn is_invariant(value: &Polynomial, body: &Update) -> bool {
    !value.cells().any(|cell| body.writes(cell))
}
