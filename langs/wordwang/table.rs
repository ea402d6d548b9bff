//! The program as a Turing machine's table.
//!
//! Between two moves the head stays on one cell, so all the flips and jumps in between depend only
//! on what that cell held. Each such run collapses into one transition.

use std::fmt;

use super::ir::Op;

/// What the head can find.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Symbol {
    Zero,
    One,
    OffTape,
}

const SYMBOLS: [Symbol; 3] = [Symbol::Zero, Symbol::One, Symbol::OffTape];

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Transition {
    /// What the cell holds afterwards.
    pub(super) leaves: Symbol,
    /// How far the head moves. With 0 the table is done, and the stepping machine goes on: to the
    /// end, a fault, or a loop that never moves.
    pub(super) movement: i8,
    pub(super) next: u32,
}

/// For each op and for the end of the program, the transition on each symbol.
pub(super) struct Table {
    pub(super) rows: Vec<[Transition; 3]>,
    /// Whether a row can be reached from the start by transitions.
    pub(super) is_state: Vec<bool>,
}

impl Table {
    pub(super) fn new(ops: &[Op]) -> Self {
        let mut known = vec![[None; 3]; ops.len() + 1];
        let rows = (0..=ops.len())
            .map(|pc| SYMBOLS.map(|symbol| walk(ops, pc, symbol, &mut known)))
            .collect();
        let is_state = (0..=ops.len())
            .map(|pc| pc == 0 || matches!(ops[pc - 1], Op::Right | Op::Left))
            .collect();
        Self { rows, is_state }
    }
}

/// Follows ops until the head moves. Each op and symbol is walked once, and then remembered.
fn walk(
    ops: &[Op],
    mut pc: usize,
    mut symbol: Symbol,
    known: &mut [[Option<Transition>; 3]],
) -> Transition {
    let mut path = Vec::new();
    let transition = loop {
        let stay = Transition { leaves: symbol, movement: 0, next: pc as u32 };
        if let Some(transition) = known[pc][symbol as usize] {
            break transition;
        }
        // If the walk comes round to here again, this is the answer.
        known[pc][symbol as usize] = Some(stay);
        path.push((pc, symbol));
        (pc, symbol) = match (ops.get(pc), symbol) {
            (None, _) | (Some(Op::Jump(None)), Symbol::One) => break stay,
            (Some(Op::Right), _) => break Transition { movement: 1, next: stay.next + 1, ..stay },
            (Some(Op::Left), _) => break Transition { movement: -1, next: stay.next + 1, ..stay },
            (Some(Op::Flip), Symbol::Zero) => (pc + 1, Symbol::One),
            (Some(Op::Flip), Symbol::One) => (pc + 1, Symbol::Zero),
            (Some(&Op::Jump(Some(target))), Symbol::One) => {
                (ops.len().min(target as usize), symbol)
            }
            _ => (pc + 1, symbol),
        };
    };
    path.into_iter().for_each(|(pc, symbol)| known[pc][symbol as usize] = Some(transition));
    transition
}

impl fmt::Display for Table {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        for (pc, row) in self.rows.iter().enumerate().filter(|(pc, _)| self.is_state[*pc]) {
            writeln!(f, "@{pc}:")?;
            for (symbol, Transition { leaves, movement, next }) in SYMBOLS.iter().zip(row) {
                let action = ["left, then", "step from", "right, then"][(movement + 1) as usize];
                writeln!(f, "  {symbol:?} → {leaves:?}, {action} @{next}")?;
            }
        }
        Ok(())
    }
}
