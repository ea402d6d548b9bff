//! Arithmetic on constants, as the cells would do it.

/// How constants combine. An operation gives `None` if an `i64` cannot stand for its result.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(in crate::tape) enum Algebra {
    /// Cells of up to 64 bits. A constant is kept sign-extended from that width.
    Wrapping(u32),
    /// Wider cells, in which no `i64` wraps.
    Wide,
    Unbounded,
}

impl Algebra {
    pub(in crate::tape) fn new(cell_bits: Option<u64>) -> Self {
        match cell_bits {
            Some(bits @ ..=64) => Self::Wrapping(bits as u32),
            Some(_) => Self::Wide,
            None => Self::Unbounded,
        }
    }

    #[inline]
    pub(in crate::tape) fn reduce(self, value: i64) -> i64 {
        match self {
            Self::Wrapping(bits) => value << (64 - bits) >> (64 - bits),
            _ => value,
        }
    }

    #[inline]
    pub(in crate::tape) fn add(self, left: i64, right: i64) -> Option<i64> {
        match self {
            Self::Wrapping(_) => Some(self.reduce(left.wrapping_add(right))),
            _ => left.checked_add(right),
        }
    }

    #[inline]
    pub(in crate::tape) fn multiply(self, left: i64, right: i64) -> Option<i64> {
        match self {
            Self::Wrapping(_) => Some(self.reduce(left.wrapping_mul(right))),
            _ => left.checked_mul(right),
        }
    }

    /// What to multiply a counter by to get the number of turns in which `step` brings it to zero.
    ///
    /// That is `-1 / step`, which exists for wrapping cells only if the step is odd.
    pub(in crate::tape) fn turns_per_unit(self, step: i64) -> Option<i64> {
        match self {
            Self::Wrapping(_) if step & 1 == 1 => {
                // Newton's iteration doubles the correct low bits, of which there are 3 at first.
                let refine = |inverse: i64, _| {
                    inverse.wrapping_mul(2_i64.wrapping_sub(step.wrapping_mul(inverse)))
                };
                self.multiply((0..5).fold(step, refine), -1)
            }
            _ => matches!(step, 1 | -1).then_some(-step),
        }
    }
}
