//! What several languages need to know about their numbers.

use dashu_int::IBig;

/// The bytes that an integer's digits take.
#[inline]
pub(crate) fn bytes_of(integer: &IBig) -> u64 {
    size_of_val(integer.as_sign_words().1) as u64
}

/// A double as an integer, if it is one and so small that every integer near it is a double too.
/// Such a number is spelt by its digits alone, which are far quicker to find for an integer.
#[inline]
pub(crate) fn whole_number(number: f64) -> Option<i64> {
    let whole = number as i64;
    // Comparing the bits leaves out minus zero.
    ((whole as f64).to_bits() == number.to_bits() && whole.unsigned_abs() < 1 << 53)
        .then_some(whole)
}
