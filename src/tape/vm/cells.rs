//! The tape as the VM sees it.

use crate::tape::cell::{Cell, Width};
use crate::tape::memory::MARGIN;
use crate::tape::plan::Polynomial;

/// The window with its margins. With `WRAPS`, an address past one end of the window comes in at
/// the other, as on a ring, so there is always room.
pub(super) struct Cells<'a, C, const WRAPS: bool> {
    pub(super) all: &'a mut [C],
    pub(super) width: Width,
    /// How many more bytes of big values may be stored before their total has to be counted.
    pub(super) allowance: u64,
}

impl<C: Cell, const WRAPS: bool> Cells<'_, C, WRAPS> {
    /// A copy to hand to a function that is not inlined, so that this one can stay in registers.
    #[inline(always)]
    pub(super) fn lend(&mut self) -> Cells<'_, C, WRAPS> {
        Cells { all: self.all, width: self.width, allowance: self.allowance }
    }

    #[inline(always)]
    fn window_size(&self) -> usize {
        self.all.len() - 2 * MARGIN
    }

    #[inline(always)]
    fn in_window(&self, index: usize) -> bool {
        index.wrapping_sub(MARGIN) < self.window_size()
    }

    /// The index of the cell at `offset` from `head`.
    #[inline(always)]
    pub(super) fn index(&self, head: usize, offset: i32) -> usize {
        let index = head.wrapping_add_signed(offset as isize);
        if !WRAPS || self.in_window(index) {
            return index;
        }
        let place = index.wrapping_sub(MARGIN) as isize;
        MARGIN + place.rem_euclid(self.window_size() as isize) as usize
    }

    #[inline(always)]
    pub(super) fn reaches(&self, head: usize, offset: i32) -> bool {
        WRAPS || self.in_window(self.index(head, offset))
    }

    #[inline(always)]
    pub(super) fn get(&self, head: usize, offset: i32) -> &C {
        &self.all[self.index(head, offset)]
    }

    #[inline(always)]
    pub(super) fn get_mut(&mut self, head: usize, offset: i32) -> &mut C {
        &mut self.all[self.index(head, offset)]
    }

    /// Stores a value, unless it is more than the allowance.
    #[inline(always)]
    pub(super) fn set(&mut self, head: usize, offset: i32, value: C) -> Option<()> {
        self.spend(value.extra_bytes(self.width))?;
        *self.get_mut(head, offset) = value;
        Some(())
    }

    #[inline(always)]
    pub(super) fn spend(&mut self, bytes: u64) -> Option<()> {
        if C::CAN_GROW {
            self.allowance = self.allowance.checked_sub(bytes)?;
        }
        Some(())
    }

    /// Gives `None` on an overflow.
    #[inline(never)]
    pub(super) fn evaluate(&self, head: usize, value: &Polynomial) -> Option<C> {
        let mut sum = C::from_small(value.constant, self.width);
        for term in &value.terms {
            let mut product = C::from_small(term.factor, self.width);
            for &cell in term.cells() {
                product = product.times(self.get(head, cell), self.width)?;
            }
            sum = sum.plus(&product, self.width)?;
        }
        Some(sum)
    }
}
