//! What the languages with unbounded integers need to know about them.

use dashu_int::IBig;

/// The bytes that an integer's digits take.
pub(crate) fn bytes_of(integer: &IBig) -> u64 {
    size_of_val(integer.as_sign_words().1) as u64
}
