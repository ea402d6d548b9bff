//! The four instructions, and the formula that picks one.

use std::fmt;

use super::parse::Word;

pub(crate) struct Ir {
    pub(super) ops: Vec<Op>,
    pub(super) words: Vec<Word>,
    pub(super) tape_size: u64,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Op {
    Flip,
    Right,
    Left,
    /// Jumps if the cell is 1. Without a target, that is a fault.
    Jump(Option<u32>),
}

impl Op {
    pub(super) fn of(word: Word, index: usize) -> Self {
        match rounded_root(word.length as usize + index) % 4 {
            0 => Self::Flip,
            1 => Self::Right,
            2 => Self::Left,
            _ => Self::Jump(word.suffix_length.checked_sub(1)),
        }
    }
}

/// The square root to the nearest integer, without floating point: `(r + ½)² = r² + r + ¼`.
pub(super) fn rounded_root(number: usize) -> usize {
    let root = number.isqrt();
    root + usize::from(number > root * root + root)
}

impl fmt::Display for Op {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Flip => write!(f, "flip the cell"),
            Self::Right => write!(f, "move right"),
            Self::Left => write!(f, "move left"),
            Self::Jump(Some(target)) => write!(f, "if 1, go to word {target}"),
            Self::Jump(None) => write!(f, "if 1, fault"),
        }
    }
}
