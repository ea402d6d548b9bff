//! Stretches of source text.

use std::ops::Range;

/// A range of bytes in a program's sources.
///
/// The main file starts at offset 0, so a span in it is a range of its text. Each called file
/// takes the offsets after the one before, and [`Sources`](crate::Sources) tells them apart.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Span {
    start: u32,
    end: u32,
}

impl Span {
    /// The bytes from `start` up to, but not including, `end`.
    pub const fn new(start: usize, end: usize) -> Self {
        Self { start: start as u32, end: end as u32 }
    }

    /// The offset of the first byte.
    pub const fn start(self) -> usize {
        self.start as usize
    }

    /// The offset just past the last byte.
    pub const fn end(self) -> usize {
        self.end as usize
    }

    /// The offsets as a range.
    pub const fn range(self) -> Range<usize> {
        self.start()..self.end()
    }

    /// The span from the start of this one to the end of `last`.
    pub const fn to(self, last: Self) -> Self {
        Self { start: self.start, end: last.end }
    }

    /// Where `part`, which must be a slice of `whole`, lies in it.
    pub(crate) fn of_part(part: &str, whole: &str) -> Self {
        Self::new(0, part.len()).shifted(part.as_ptr().addr() - whole.as_ptr().addr())
    }

    pub(crate) const fn shifted(self, by: usize) -> Self {
        Self::new(self.start() + by, self.end() + by)
    }

    pub(crate) const fn covers(self, inner: Self) -> bool {
        self.start <= inner.start && inner.end <= self.end
    }
}

impl From<Range<usize>> for Span {
    fn from(range: Range<usize>) -> Self {
        Self::new(range.start, range.end)
    }
}
