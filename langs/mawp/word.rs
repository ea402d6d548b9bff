//! The machine words that the stack and the variables hold.
//!
//! A word is *plain* if it is a number itself, and *boxed* if it stands for a value that is kept
//! elsewhere: a string, or an integer too large for a word. The boxed words are the highest 2⁴⁰ as
//! signed integers, which as doubles are NaNs that arithmetic never makes. So one comparison tells
//! the two kinds apart in every dialect, and either kind can be copied or dropped without a look.

pub(super) type Word = u64;

pub(super) const FIRST_BOXED: Word = 0x7fff_ff00_0000_0000;

/// What a variable holds before it is set. It is never on the stack.
pub(super) const UNSET: Word = i64::MAX as Word;

#[inline]
pub(super) fn is_plain(word: Word) -> bool {
    (word as i64) < FIRST_BOXED as i64
}

/// The word for the value in box number `index`.
#[inline]
pub(super) fn boxed(index: usize) -> Word {
    FIRST_BOXED + index as Word
}

#[inline]
pub(super) fn box_index(word: Word) -> Option<usize> {
    (!is_plain(word)).then(|| (word - FIRST_BOXED) as usize)
}

/// Which kind of number a program's plain words are.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Numbers {
    Integers,
    Doubles,
}

impl Numbers {
    /// The plain word for a length, a digit or a character's code.
    #[inline]
    pub(super) fn count(self, count: usize) -> Word {
        match self {
            Self::Integers => count as Word,
            Self::Doubles => (count as i64 as f64).to_bits(),
        }
    }

    /// Whether the word is a plain zero.
    #[inline]
    pub(super) fn is_zero(self, word: Word) -> bool {
        match self {
            Self::Integers => word == 0,
            Self::Doubles => f64::from_bits(word) == 0.0,
        }
    }
}
