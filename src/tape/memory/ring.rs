//! The window of a ring.
//!
//! A ring's window holds all its cells, in any rotation. The place where the window's two ends meet
//! on the ring is the *seam*, and the cells are rotated to keep it away from the head.
//!
//! The default ring is different until it is *filled*, that is, until the head has visited every
//! cell, which the user is told of. Its window holds only the visited cells and a few more, and
//! never the whole ring. So the move that fills it is left to the stepping machine by the guards
//! that optimised code has anyway.

use super::{MARGIN, Tape};
use crate::Stop;
use crate::tape::cell::Cell;

/// How many cells more than are asked for an unfilled ring's window grows by.
const GROWTH: i64 = 64;

impl<C: Cell> Tape<C> {
    /// Moves the seam away from the head: not far, so that a program that uses most of the ring
    /// still comes to rest with the seam in the part that it does not use. A head that keeps going
    /// one way gets twice the room each time.
    pub(super) fn rotate(&mut self, size: usize, left: usize, right: usize) -> bool {
        let Some(free) = size.checked_sub(left + right + 1) else { return false };
        let from = self.head - MARGIN;
        let side: isize = if from < left { -1 } else { 1 };
        let spare = (2 * (self.last_spare * side).max(0) as usize)
            .clamp(size.div_ceil(32), size - size / 4)
            .min(free);
        self.last_spare = spare as isize * side;
        let to = if from < left { left + spare } else { size - 1 - right - spare };
        let turn = (to + size - from) % size;
        self.cells[MARGIN..MARGIN + size].rotate_right(turn);
        self.head = MARGIN + to;
        self.origin = MARGIN + (self.origin - MARGIN + turn) % size;
        true
    }

    #[inline]
    pub(super) fn visit(&mut self, position: i64) {
        self.visited = (self.visited.0.min(position), self.visited.1.max(position));
    }

    /// Notes where optimised code has left the head.
    pub(in crate::tape) fn visit_head(&mut self) {
        self.visit(self.position_of(self.head));
    }

    /// Extends an unfilled ring's window for a move to `position`, which may fill it.
    pub(super) fn explore(&mut self, size: u64, position: i64) -> Result<(), Stop> {
        self.visit(position);
        if !self.widen(size, position, position) {
            self.is_unfilled = false;
            self.set_window(self.visited.0, self.visited.0 + size as i64 - 1)?;
        }
        Ok(())
    }

    /// Extends an unfilled ring's window from `low` to `high`, unless visiting those would fill it.
    pub(super) fn widen(&mut self, size: u64, low: i64, high: i64) -> bool {
        let (max_length, (first, last)) = (size as i64 - 1, self.window());
        let start = if low < first { low - GROWTH } else { first };
        let end = if high > last { high + GROWTH } else { last };
        if end - start < max_length {
            return self.set_window(start, end).is_ok();
        }
        // Cells that were never visited must be given up at one end to be had at the other.
        self.visit_cells_in_use();
        let (start, end) = (low.min(self.visited.0), high.max(self.visited.1));
        let spare = (max_length - (end - start + 1)).min(GROWTH);
        let (start, end) = if low < first { (start - spare, end) } else { (start, end + spare) };
        spare >= 0 && self.set_window(start, end).is_ok()
    }

    /// Optimised code does not say where the head has been, but a cell that is not zero does.
    ///
    /// What is missed is a short trip past the visited cells that left them all zero. The ring then
    /// counts as filled that many cells later than it does for the stepping machine.
    fn visit_cells_in_use(&mut self) {
        let (first, last) = self.window();
        for position in (first..self.visited.0).chain(self.visited.1 + 1..=last) {
            if !self.cells[(self.origin as i64 + position) as usize].is_zero() {
                self.visit(position);
            }
        }
    }
}
