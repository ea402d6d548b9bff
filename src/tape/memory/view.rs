//! The tape as the teaching tools show it.

use super::Tape;
use crate::Panel;
use crate::tape::cell::Cell;
use crate::tape::config::Shape;

impl<C: Cell> Tape<C> {
    /// A short tape whole; of a long one, the cells in use near the head.
    pub(in crate::tape) fn view(&self) -> Panel {
        const REACH: i64 = Panel::ROOM as i64 / 2;
        let cell = |position: i64| self.index_of(position).map(|index| &self.cells[index]);
        let mut head = self.position();
        let (first, last) = match self.shape {
            Shape::Ring(size) | Shape::Walled(size) if size <= Panel::ROOM as u64 => {
                head = head.rem_euclid(size as i64);
                (0, size as i64 - 1)
            }
            _ => {
                let in_use = |&at: &i64| {
                    at == head || at == 0 || cell(at).is_some_and(|cell| !cell.is_zero())
                };
                let mut used = (head - REACH..head + REACH).filter(in_use);
                let first = used.next().unwrap_or(head);
                (first, used.next_back().unwrap_or(first))
            }
        };
        let zero = C::default();
        Panel::tape(
            first,
            head,
            (first..=last).map(|at| cell(at).unwrap_or(&zero).view(self.width)),
        )
    }
}
