//! How a first word picks an operation.

use unicode_segmentation::UnicodeSegmentation;

use crate::diagnostic::wording::{counted, quoted};

pub(super) const DIGITS: [&str; 10] =
    ["zero", "one", "two", "three", "four", "five", "six", "seven", "eight", "nine"];

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Operation {
    Print,
    Input,
    Arithmetic(Arithmetic),
    Declare,
    Branch,
    Label,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Arithmetic {
    Add,
    Subtract,
    Multiply,
    Divide,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Comparison {
    Equal,
    Less,
    Greater,
}

pub(super) fn is_capitalised(word: &str) -> bool {
    word.starts_with(char::is_uppercase)
}

pub(super) fn length(word: &str) -> usize {
    word.graphemes(true).count()
}

impl Operation {
    pub(super) fn of(word: &str) -> Option<Self> {
        Some(match (length(word), is_capitalised(word)) {
            (1, true) => Self::Print,
            (1, false) => Self::Input,
            (2, true) => Self::Arithmetic(Arithmetic::Add),
            (2, false) => Self::Arithmetic(Arithmetic::Subtract),
            (3, true) => Self::Arithmetic(Arithmetic::Multiply),
            (3, false) => Self::Arithmetic(Arithmetic::Divide),
            (4, _) => Self::Declare,
            (5, _) => Self::Branch,
            (6, _) => Self::Label,
            _ => return None,
        })
    }

    /// The operation's name, what a word that picks it does, and what such a word looks like.
    pub(super) fn wording(self) -> (&'static str, &'static str, &'static str) {
        match self {
            Self::Print => ("print", "prints", "one capital letter"),
            Self::Input => ("input", "reads input", "one small letter"),
            Self::Arithmetic(Arithmetic::Add) => ("add", "adds", "2 letters and a capital"),
            Self::Arithmetic(Arithmetic::Subtract) => {
                ("subtract", "subtracts", "2 letters and no capital")
            }
            Self::Arithmetic(Arithmetic::Multiply) => {
                ("multiply", "multiplies", "3 letters and a capital")
            }
            Self::Arithmetic(Arithmetic::Divide) => {
                ("divide", "divides", "3 letters and no capital")
            }
            Self::Declare => ("declare", "declares a variable", "4 letters"),
            Self::Branch => ("branch", "branches", "5 letters"),
            Self::Label => ("label", "is a label", "6 letters"),
        }
    }

    /// The operation that a word names in English, which is seldom the one that it picks.
    pub(super) fn named_by(word: &str) -> Option<Self> {
        Some(match word.to_ascii_lowercase().as_str() {
            "add" | "sum" | "plus" => Self::Arithmetic(Arithmetic::Add),
            "sub" | "minus" | "subtract" => Self::Arithmetic(Arithmetic::Subtract),
            "mul" | "times" | "multiply" => Self::Arithmetic(Arithmetic::Multiply),
            "div" | "divide" => Self::Arithmetic(Arithmetic::Divide),
            "say" | "print" => Self::Print,
            "ask" | "input" => Self::Input,
            _ => return None,
        })
    }
}

/// How a first word is read: "`Add` has 3 letters and a capital, so it multiplies".
pub(super) fn reading(word: &str) -> String {
    match Operation::of(word).map(Operation::wording) {
        Some((_, verb, shape)) => format!("{} has {shape}, so it {verb}", quoted(word)),
        None => format!("{} has {}", quoted(word), counted(length(word), "letter")),
    }
}

/// A hint for a first word that names one operation and picks another.
pub(super) fn misnomer(word: &str) -> Option<String> {
    let (name, _, shape) =
        Operation::named_by(word).filter(|&named| Some(named) != Operation::of(word))?.wording();
    Some(format!("to {name}, start with a word of {shape}"))
}

impl Arithmetic {
    pub(super) fn sign(self) -> char {
        match self {
            Self::Add => '+',
            Self::Subtract => '-',
            Self::Multiply => '*',
            Self::Divide => '/',
        }
    }

    #[inline]
    pub(super) fn apply(self, left: f64, right: f64) -> f64 {
        match self {
            Self::Add => left + right,
            Self::Subtract => left - right,
            Self::Multiply => left * right,
            Self::Divide => left / right,
        }
    }
}

impl Comparison {
    /// The comparison that a branch's first word, in composed form, starts with.
    pub(super) fn of(word: &str) -> Option<Self> {
        match word.chars().next()?.to_ascii_lowercase() {
            'e' => Some(Self::Equal),
            'l' => Some(Self::Less),
            'g' => Some(Self::Greater),
            _ => None,
        }
    }

    pub(super) fn sign(self) -> &'static str {
        match self {
            Self::Equal => "==",
            Self::Less => "<",
            Self::Greater => ">",
        }
    }

    #[inline]
    pub(super) fn holds(self, left: f64, right: f64) -> bool {
        match self {
            Self::Equal => left == right,
            Self::Less => left < right,
            Self::Greater => left > right,
        }
    }
}
