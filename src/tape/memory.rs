//! The cells and the head, for every shape of tape.

use super::cell::{Cell, Width};
use super::config::{Config, Shape};
use crate::runtime::limits::reserve;
use crate::{Diagnostic, Limits, Panel, Stop};

/// Cells on each side of the window that are always zero, so that a scan needs no edge check.
pub(super) const MARGIN: usize = 128;

/// The most cells that any tape has. A move of `i32::MAX` therefore never fits.
const MOST_CELLS: u64 = i32::MAX as u64;

/// A growing tape is granted its memory in this many equal parts.
const GRANTS: u64 = 16;

/// The tape. Its *window* is the part of `cells` between the margins.
///
/// A ring's window holds all its cells, in any rotation. A growing tape's holds those near where
/// the head has been.
#[derive(Clone)]
pub(super) struct Tape<C> {
    pub(super) cells: Vec<C>,
    /// An index into `cells`, always within the window.
    pub(super) head: usize,
    pub(super) width: Width,
    shape: Shape,
    /// The index of the cell where the head started.
    origin: usize,
    /// The positions that a growing tape may allocate, from `-granted.0` up to `granted.1`.
    ///
    /// Only a real move extends them, never an engine that looks ahead, so every engine reaches the
    /// memory limit at the same step.
    granted: (u64, u64),
    /// The most cells that the memory limit allows.
    capacity: u64,
    /// How far past the head a ring's seam was last put: negative if on the left.
    last_spare: isize,
}

/// Why the head could not move.
pub(super) enum Blocked {
    Wall,
    Memory(Stop),
}

impl<C: Cell> Tape<C> {
    pub(super) fn new(config: &Config, limits: &Limits) -> Result<Self, Stop> {
        let width = Width::new(config.cell_bits);
        let capacity = (limits.max_memory / C::bytes(width)).min(MOST_CELLS);
        let (size, lead) = match config.shape {
            // Most programs go right, so the seam starts a little way to the left.
            Shape::Ring(size) => (size, size / 8),
            Shape::Walled(size) => (size, 0),
            Shape::Open | Shape::OpenRight => {
                (config.preload.len() as u64 + 1, config.preload.len() as u64)
            }
        };
        if size > capacity {
            return Err(too_long(capacity, limits));
        }
        let length = size as usize + 2 * MARGIN;
        // `vec!` gets untouched zero pages but aborts on failure, so ask politely first.
        reserve(&mut Vec::<C>::new(), length)?;
        let mut cells = vec![C::default(); length];
        let origin = MARGIN + lead as usize;
        for (cell, &byte) in cells[..origin].iter_mut().rev().zip(&config.preload) {
            *cell = C::from_small(byte.into(), width);
        }
        let part = (capacity / GRANTS).min(capacity - lead);
        let left = if config.shape == Shape::Open { part.max(lead) } else { 0 };
        let granted = (left, part.max(1));
        Ok(Self {
            cells,
            head: origin,
            width,
            shape: config.shape,
            origin,
            granted,
            capacity,
            last_spare: 0,
        })
    }

    #[inline]
    pub(super) fn cell(&mut self) -> &mut C {
        &mut self.cells[self.head]
    }

    /// The index of the window's last cell.
    #[inline]
    pub(super) fn last(&self) -> usize {
        self.cells.len() - MARGIN - 1
    }

    pub(super) fn in_window(&self, index: usize) -> bool {
        (MARGIN..=self.last()).contains(&index)
    }

    /// The head's distance from where it started.
    pub(super) fn position(&self) -> i64 {
        self.shape.shortest(self.head as i64 - self.origin as i64)
    }

    #[inline]
    pub(super) fn move_by(&mut self, distance: i32, limits: &Limits) -> Result<(), Blocked> {
        let index = self.head.wrapping_add_signed(distance as isize);
        if self.in_window(index) {
            self.head = index;
            return Ok(());
        }
        self.leave_window(distance.into(), limits)
    }

    #[cold]
    fn leave_window(&mut self, distance: i64, limits: &Limits) -> Result<(), Blocked> {
        let position = self.position() + distance;
        match self.shape {
            Shape::Ring(_) => {}
            Shape::Walled(_) => return Err(Blocked::Wall),
            Shape::OpenRight if position < 0 => return Err(Blocked::Wall),
            Shape::Open | Shape::OpenRight => {
                if !self.grant(position) {
                    return Err(Blocked::Memory(too_long(self.capacity, limits)));
                }
                self.allocate(position).map_err(Blocked::Memory)?;
            }
        }
        self.head = self.index_of(position).unwrap_or(self.head);
        Ok(())
    }

    /// Brings `left` and `right` cells beside the head into the window, if that changes nothing
    /// that the program could notice.
    #[inline]
    pub(super) fn make_room(&mut self, left: u32, right: u32) -> bool {
        let (left, right) = (left as usize, right as usize);
        (self.head >= MARGIN + left && self.head + right <= self.last())
            || self.rearrange(left, right)
    }

    #[cold]
    fn rearrange(&mut self, left: usize, right: usize) -> bool {
        let (low, high) = (self.position() - left as i64, self.position() + right as i64);
        match self.shape {
            Shape::Ring(size) => self.turn(size as usize, left, right),
            Shape::Walled(_) => false,
            Shape::Open | Shape::OpenRight => {
                (-(self.granted.0 as i64) <= low && high < self.granted.1 as i64)
                    && self.allocate(low).and_then(|()| self.allocate(high)).is_ok()
            }
        }
    }

    /// Moves a ring's seam away from the head: not far, so that a program that uses most of the
    /// ring still comes to rest with the seam in the part that it does not use. A head that keeps
    /// going one way gets twice the room each time.
    fn turn(&mut self, size: usize, left: usize, right: usize) -> bool {
        let Some(free) = size.checked_sub(left + right + 1) else { return false };
        let from = self.head - MARGIN;
        let side: isize = if from < left { -1 } else { 1 };
        let spare = (2 * (self.last_spare * side).max(0) as usize)
            .clamp(size / 32, size - size / 4)
            .min(free);
        self.last_spare = spare as isize * side;
        let to = if from < left { left + spare } else { size - 1 - right - spare };
        let turn = (to + size - from) % size;
        self.cells[MARGIN..MARGIN + size].rotate_right(turn);
        self.head = MARGIN + to;
        self.origin = MARGIN + (self.origin - MARGIN + turn) % size;
        true
    }

    fn grant(&mut self, position: i64) -> bool {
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

    /// Grows the window to hold a granted position, doubling it as far as the grant allows.
    fn allocate(&mut self, position: i64) -> Result<(), Stop> {
        if self.index_of(position).is_some() {
            return Ok(());
        }
        let (held, needed, granted) = match position {
            ..0 => (self.origin - MARGIN, position.unsigned_abs() as usize, self.granted.0),
            _ => (self.last() + 1 - self.origin, position as usize + 1, self.granted.1),
        };
        let added = needed.max(2 * held).max(1024).min(granted as usize) - held;
        let length = self.cells.len() + added;
        reserve(&mut self.cells, length)?;
        self.cells.resize(length, C::default());
        if position < 0 {
            self.cells.rotate_right(added);
            self.head += added;
            self.origin += added;
        }
        Ok(())
    }

    fn index_of(&self, position: i64) -> Option<usize> {
        let offset = (self.origin - MARGIN) as i64 + position;
        let offset = if let Shape::Ring(size) = self.shape {
            offset.rem_euclid(size as i64)
        } else {
            offset
        };
        usize::try_from(offset)
            .ok()
            .map(|offset| MARGIN + offset)
            .filter(|&index| self.in_window(index))
    }

    /// A short tape whole; of a long one, the cells in use near the head.
    pub(super) fn view(&self) -> Panel {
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

fn too_long(capacity: u64, limits: &Limits) -> Stop {
    if capacity < MOST_CELLS {
        return limits.out_of_memory("the tape");
    }
    Stop::limit(Diagnostic::error(format!("the limit of {MOST_CELLS} cells on a tape was reached")))
}
