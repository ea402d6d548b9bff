//! The window of a tape without end, which grows as the head nears its edges.

use super::Tape;
use crate::Stop;
use crate::tape::cell::Cell;
use crate::tape::config::Shape;

/// The memory limit is granted in this many equal parts, each to the side that asks for it.
const GRANTS: u64 = 16;

const MIN_SIDE: u64 = 1024;

/// What each side is granted at the start, when `preloaded` cells lie to the left of the head.
pub(super) fn first_grant(shape: Shape, capacity: u64, preloaded: u64) -> (u64, u64) {
    let part = (capacity / GRANTS).min(capacity - preloaded);
    (if shape == Shape::Open { part.max(preloaded) } else { 0 }, part.max(1))
}

impl<C: Cell> Tape<C> {
    /// Extends the grant to `position`, unless the memory limit forbids it.
    pub(super) fn grant(&mut self, position: i64) -> bool {
        let (left, right) = &mut self.granted;
        let (side, other, needed) = match position {
            ..0 => (left, *right, position.unsigned_abs()),
            _ => (right, *left, position as u64 + 1),
        };
        let available = self.capacity.saturating_sub(other);
        if needed > *side && needed <= available {
            *side = needed.next_multiple_of((self.capacity / GRANTS).max(1)).min(available);
        }
        needed <= *side
    }

    /// Grows the window to hold a granted position, doubling that side as far as the grant allows.
    pub(super) fn allocate(&mut self, position: i64) -> Result<(), Stop> {
        let grown = |held: i64, needed: i64, granted: u64| {
            (needed as u64).max(2 * held as u64).max(MIN_SIDE).min(granted) as i64
        };
        match self.window() {
            (low, high) if position < low => {
                self.set_window(-grown(-low, -position, self.granted.0), high)
            }
            (low, high) if position > high => {
                self.set_window(low, grown(high + 1, position + 1, self.granted.1) - 1)
            }
            _ => Ok(()),
        }
    }
}
