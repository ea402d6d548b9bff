//! The arithmetic of cells of every size.

use std::ops::Div;

use dashu_int::IBig;

use crate::{Value, big};

/// What a cell's type does not say about its size.
#[derive(Clone, Copy, Debug)]
pub(super) struct Width {
    /// `None` for unbounded cells.
    pub(super) bits: Option<u64>,
    /// The bits of a `u64` that are in use.
    mask: u64,
}

impl Width {
    pub(super) fn new(bits: Option<u64>) -> Self {
        Self { bits, mask: u64::MAX >> (64 - bits.unwrap_or(64).min(64)) }
    }
}

/// A value on the tape. The default is zero, and arithmetic wraps at the width.
pub(super) trait Cell: Clone + Default + Ord + Div<Output = Self> + Send + 'static {
    fn from_small(value: i64, width: Width) -> Self;
    fn from_integer(value: &IBig, width: Width) -> Self;
    fn plus(&self, other: &Self, width: Width) -> Self;
    fn times(&self, other: &Self, width: Width) -> Self;
    fn is_zero(&self) -> bool;
    fn low_word(&self) -> u64;
    fn view(&self, width: Width) -> Value;

    fn low_byte(&self) -> u8 {
        self.low_word() as u8
    }

    /// What a cell counts for against the memory limit.
    fn bytes(_: Width) -> u64 {
        size_of::<Self>() as u64
    }

    /// What an unbounded cell takes beyond [`Self::bytes`].
    fn extra_bytes(&self) -> u64 {
        0
    }

    fn is_negative(&self) -> bool {
        false
    }

    /// The value as a number of turns, which a negative unbounded cell is not.
    fn as_count(&self, _: Width) -> Option<Self> {
        Some(self.clone())
    }
}

/// `$mask` says which bits of the word are kept. A `u64` holds every size without a word of its own.
macro_rules! word_cell {
    ($word:ty, |$width:pat_param| $mask:expr) => {
        impl Cell for $word {
            #[inline]
            fn from_small(value: i64, $width: Width) -> Self {
                value as Self & $mask
            }

            fn from_integer(value: &IBig, $width: Width) -> Self {
                (value & u64::MAX) as Self & $mask
            }

            #[inline]
            fn plus(&self, other: &Self, $width: Width) -> Self {
                self.wrapping_add(*other) & $mask
            }

            #[inline]
            fn times(&self, other: &Self, $width: Width) -> Self {
                self.wrapping_mul(*other) & $mask
            }

            #[inline]
            fn is_zero(&self) -> bool {
                *self == 0
            }

            #[inline]
            fn low_word(&self) -> u64 {
                (*self).into()
            }

            fn view(&self, _: Width) -> Value {
                Value::number(self)
            }
        }
    };
}

word_cell!(u8, |_| u8::MAX);
word_cell!(u16, |_| u16::MAX);
word_cell!(u32, |_| u32::MAX);
word_cell!(u64, |width| width.mask);

/// Cells wider than 64 bits keep their sign, so that -1 stays small, and are reduced only once
/// their magnitude outgrows the width.
impl Cell for IBig {
    fn from_small(value: i64, _: Width) -> Self {
        value.into()
    }

    fn from_integer(value: &IBig, width: Width) -> Self {
        reduced(value.clone(), width)
    }

    fn plus(&self, other: &Self, width: Width) -> Self {
        reduced(self + other, width)
    }

    fn times(&self, other: &Self, width: Width) -> Self {
        reduced(self * other, width)
    }

    fn is_zero(&self) -> bool {
        *self == Self::ZERO
    }

    fn low_word(&self) -> u64 {
        self & u64::MAX
    }

    fn view(&self, width: Width) -> Value {
        match width.bits {
            Some(bits) if self.is_negative() => {
                Value::integer(&(self + (Self::ONE << bits as usize)))
            }
            _ => Value::integer(self),
        }
    }

    fn bytes(width: Width) -> u64 {
        size_of::<Self>() as u64 + width.bits.unwrap_or(0) / 8
    }

    fn extra_bytes(&self) -> u64 {
        big::bytes_of(self)
    }

    fn is_negative(&self) -> bool {
        *self < Self::ZERO
    }

    fn as_count(&self, width: Width) -> Option<Self> {
        if self.is_negative() {
            return width.bits.map(|bits| self + (Self::ONE << bits as usize));
        }
        Some(self.clone())
    }
}

fn reduced(value: IBig, width: Width) -> IBig {
    match width.bits {
        Some(bits) if big::bytes_of(&value) * 8 > bits => value % (IBig::ONE << bits as usize),
        _ => value,
    }
}
