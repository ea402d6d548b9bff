//! A program with its variables numbered and its labels resolved: one op for each statement.

use std::sync::Arc;

use super::lexer;
use super::operation::{Arithmetic, Comparison};
use crate::{Sources, Span};

/// A variable's number.
pub(super) type Slot = u32;

/// The variables that a program starts with, in the first slots.
pub(super) const PREDEFINED: [(&str, &str); 3] = [("newl", "\n"), ("spce", " "), ("dott", ".")];

pub(crate) struct Ir {
    pub(super) ops: Vec<Op>,
    pub(super) spans: Vec<Span>,
    pub(super) variables: Vec<String>,
    /// Kept so that a fault can quote the words at fault.
    pub(super) sources: Sources,
}

#[derive(Clone, Debug)]
pub(super) enum Op {
    Print(Box<[Slot]>),
    ReadNumber(Slot),
    ReadText(Slot),
    Calculate {
        operator: Arithmetic,
        left: Slot,
        right: Slot,
        result: Slot,
    },
    Declare(Slot, Value),
    /// `label` is the index of the label's op. The jump continues after it.
    Branch {
        comparison: Comparison,
        left: Slot,
        right: Slot,
        label: u32,
    },
    Label,
    /// A fault if it is reached.
    Malformed(Problem),
}

#[derive(Clone, Debug)]
pub(super) enum Value {
    Number(f64),
    /// Bytes, since input need not be UTF-8.
    Text(Arc<[u8]>),
}

/// A mistake that is a warning when the program is read, and a fault when it is reached.
#[derive(Clone, Copy, Debug)]
pub(super) enum Problem {
    Miscounted,
    BadDigit { position: u32 },
    BadCondition,
    MissingLabel,
}

impl Op {
    /// The variables that it reads, in the order of its words.
    pub(super) fn reads(&self) -> impl Iterator<Item = Slot> {
        let (pair, list) = match *self {
            Self::Calculate { left, right, .. } | Self::Branch { left, right, .. } => {
                (Some([left, right]), &[][..])
            }
            Self::Print(ref slots) => (None, &slots[..]),
            _ => (None, &[][..]),
        };
        pair.into_iter().flatten().chain(list.iter().copied())
    }

    pub(super) fn writes(&self) -> Option<Slot> {
        match *self {
            Self::ReadNumber(slot)
            | Self::ReadText(slot)
            | Self::Declare(slot, _)
            | Self::Calculate { result: slot, .. } => Some(slot),
            _ => None,
        }
    }
}

impl Ir {
    /// The words of a statement.
    pub(super) fn words(&self, pc: usize) -> impl Iterator<Item = (Span, &str)> {
        let span = self.spans[pc];
        let words = lexer::tokenize(self.sources.text(span), 0)
            .map(move |token| token.span.shifted(span.start()));
        words.map(|word| (word, self.sources.text(word)))
    }

    /// A statement's word by its position, the first being 0.
    pub(super) fn word(&self, pc: usize, position: usize) -> (Span, &str) {
        self.words(pc).nth(position).unwrap_or((self.spans[pc], ""))
    }
}

impl Value {
    pub(super) fn view(&self) -> crate::Value {
        match self {
            Self::Number(number) => crate::Value::number(number),
            Self::Text(text) => view_text(text),
        }
    }
}

pub(super) fn view_text(text: &[u8]) -> crate::Value {
    let start = &text[..text.len().min(4 * crate::Value::LONGEST + 4)];
    crate::Value::text(&String::from_utf8_lossy(start))
}
