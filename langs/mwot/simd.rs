//! The two primitives of the word scanner, each with a portable twin.

#![allow(unsafe_code)]

pub(super) const BLOCK: usize = 64;

/// Masks with a bit for each byte of a block.
#[derive(Debug, Default, PartialEq, Eq)]
pub(super) struct Classes {
    /// ASCII letters.
    pub(super) letters: u64,
    /// ASCII spaces.
    pub(super) spaces: u64,
    /// The first bytes of characters beyond ASCII.
    pub(super) leads: u64,
}

#[inline]
pub(super) fn classify(block: &[u8; BLOCK]) -> Classes {
    #[cfg(target_arch = "x86_64")]
    // SAFETY: every x86-64 processor has SSE2.
    return unsafe { x86::classify(block) };
    #[cfg(not(target_arch = "x86_64"))]
    portable::classify(block)
}

/// The bits of `value` that `mask` selects, packed at the low end.
#[inline]
pub(super) fn gather(value: u64, mask: u64) -> u64 {
    #[cfg(target_arch = "x86_64")]
    if is_x86_feature_detected!("bmi2") {
        // SAFETY: the processor has just been found to have BMI2.
        return unsafe { std::arch::x86_64::_pext_u64(value, mask) };
    }
    portable::gather(value, mask)
}

#[cfg(target_arch = "x86_64")]
mod x86 {
    use std::arch::x86_64::{
        __m128i, _mm_cmpeq_epi8, _mm_loadu_si128, _mm_min_epu8, _mm_movemask_epi8, _mm_or_si128,
        _mm_set1_epi8, _mm_sub_epi8,
    };

    use super::{BLOCK, Classes};

    #[inline]
    #[target_feature(enable = "sse2")]
    pub(super) fn classify(block: &[u8; BLOCK]) -> Classes {
        let mut classes = Classes::default();
        for (index, bytes) in block.as_chunks::<16>().0.iter().enumerate() {
            // SAFETY: `bytes` is 16 readable bytes, and this load needs no alignment.
            let bytes = unsafe { _mm_loadu_si128(bytes.as_ptr().cast()) };
            let lower_case = _mm_or_si128(bytes, _mm_set1_epi8(0x20));
            classes.letters |= within(lower_case, b'a', b'z') << (16 * index);
            classes.spaces |=
                (within(bytes, b'\t', b'\r') | within(bytes, 0x1c, b' ')) << (16 * index);
            classes.leads |= within(bytes, 0xc0, 0xff) << (16 * index);
        }
        classes
    }

    #[inline]
    #[target_feature(enable = "sse2")]
    fn within(bytes: __m128i, low: u8, high: u8) -> u64 {
        let above_low = _mm_sub_epi8(bytes, _mm_set1_epi8(low as i8));
        let capped = _mm_min_epu8(above_low, _mm_set1_epi8((high - low) as i8));
        _mm_movemask_epi8(_mm_cmpeq_epi8(above_low, capped)) as u64
    }
}

mod portable {
    #[cfg(any(test, not(target_arch = "x86_64")))]
    pub(super) fn classify(block: &[u8; super::BLOCK]) -> super::Classes {
        let mask = |test: fn(&u8) -> bool| {
            block.iter().rev().fold(0, |mask, byte| mask << 1 | u64::from(test(byte)))
        };
        super::Classes {
            letters: mask(u8::is_ascii_alphabetic),
            spaces: mask(|byte| matches!(byte, b'\t'..=b'\r' | 0x1c..=b' ')),
            leads: mask(|&byte| byte >= 0xc0),
        }
    }

    pub(super) fn gather(value: u64, mut mask: u64) -> u64 {
        (0..mask.count_ones()).fold(0, |packed, index| {
            let bit = value >> mask.trailing_zeros() & 1;
            mask &= mask - 1;
            packed | bit << index
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_portable_twins_agree() {
        let mut random = fastrand::Rng::with_seed(3);
        for _ in 0..500 {
            let block = std::array::from_fn(|_| random.u8(..));
            assert_eq!(classify(&block), portable::classify(&block));
            let (value, mask) = (random.u64(..), random.u64(..));
            assert_eq!(gather(value, mask), portable::gather(value, mask));
        }
    }
}
