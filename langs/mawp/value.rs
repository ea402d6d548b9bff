//! What the stack holds.

use std::fmt;
use std::sync::Arc;

use dashu_int::IBig;

use crate::big;

/// Up to 1.1 only integers occur, and in 2.0 only doubles and strings.
#[derive(Clone, Debug)]
pub(super) enum Value {
    Small(i64),
    /// An integer that `Small` cannot hold.
    Big(Arc<IBig>),
    Float(f64),
    Text(Arc<String>),
}

/// The word that stands for a value which is no plain word: -1 as an integer, and as a double a NaN
/// that arithmetic never makes.
pub(super) const BOXED: u64 = u64::MAX;

/// Which kind of number a program's plain words are.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Numbers {
    /// Integers from 0 to `i64::MAX`.
    Integers,
    Doubles,
}

impl Numbers {
    /// The value of a word that is not [`BOXED`].
    #[inline]
    pub(super) fn value(self, word: u64) -> Value {
        match self {
            Self::Integers => Value::Small(word as i64),
            Self::Doubles => Value::Float(f64::from_bits(word)),
        }
    }

    #[inline]
    pub(super) fn count(self, count: usize) -> Value {
        match self {
            Self::Integers => Value::Small(count as i64),
            Self::Doubles => Value::Float(count as f64),
        }
    }
}

impl Value {
    pub(super) fn integer(integer: IBig) -> Self {
        i64::try_from(&integer).map_or_else(|_| Self::Big(Arc::new(integer)), Self::Small)
    }

    /// The value as one machine word, or [`BOXED`].
    #[inline]
    pub(super) fn word(&self) -> u64 {
        match *self {
            Self::Small(number @ 0..) => number as u64,
            Self::Float(number) => number.to_bits(),
            _ => BOXED,
        }
    }

    /// The bytes that it takes outside the stack.
    #[inline]
    pub(super) fn heap_bytes(&self) -> u64 {
        const ALLOCATION: u64 = 64;
        match self {
            Self::Small(_) | Self::Float(_) => 0,
            Self::Big(integer) => ALLOCATION + big::bytes_of(integer),
            Self::Text(text) => ALLOCATION + text.len() as u64,
        }
    }

    #[inline]
    pub(super) fn is_zero(&self) -> bool {
        match self {
            Self::Small(number) => *number == 0,
            Self::Big(_) => false,
            Self::Float(number) => *number == 0.0,
            Self::Text(text) => spells_zero(text),
        }
    }

    pub(super) fn view(&self) -> crate::Value {
        match self {
            Self::Big(integer) => crate::Value::integer(integer),
            Self::Text(text) => crate::Value::text(text),
            _ => crate::Value::number(self),
        }
    }
}

/// Whether JavaScript would take the text for the number zero.
fn spells_zero(text: &str) -> bool {
    let text = text.trim_matches(|c: char| c == '\u{feff}' || (c.is_whitespace() && c != '\u{85}'));
    match text.as_bytes() {
        [] => true,
        [b'0', b'x' | b'X' | b'o' | b'O' | b'b' | b'B', digits @ ..] => {
            !digits.is_empty() && digits.iter().all(|&digit| digit == b'0')
        }
        _ => text.parse() == Ok(0.0),
    }
}

/// The value as `:` prints it.
impl fmt::Display for Value {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Small(number) => number.fmt(f),
            Self::Big(number) => number.fmt(f),
            Self::Float(number) => f.write_str(ryu_js::Buffer::new().format(*number)),
            Self::Text(text) => f.write_str(text),
        }
    }
}
