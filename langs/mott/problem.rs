//! What can be wrong with a statement, worded so that it shows how the first word was read.

use super::ir::{Ir, Op, Problem};
use super::operation::{self, DIGITS, Operation};
use crate::Diagnostic;
use crate::diagnostic::wording::{counted, did_you_mean, quoted};

impl Problem {
    pub(super) fn diagnostic(self, ir: &Ir, pc: usize) -> Diagnostic {
        let first = ir.word(pc, 0).1;
        match self {
            Self::Miscounted => {
                let wanted = match Operation::of(first) {
                    Some(Operation::Input) => "2 words (a type and a variable)",
                    Some(Operation::Declare) => "a value",
                    Some(Operation::Branch) => "3 words (two variables and a label)",
                    _ => "3 words (two variables and one for the result)",
                };
                let given = counted(ir.words(pc).count() - 1, "word");
                let is_alone = ir.words(pc).count() == 1;
                in_statement(
                    ir,
                    pc,
                    format!("{} must be followed by {wanted}, not {given}", quoted(first)),
                )
                .hint_if_any(is_alone.then(|| "a label is one word of 6 letters".to_owned()))
            }
            Self::BadDigit { position } => {
                let word = ir.word(pc, position as usize).1;
                at_word(ir, pc, position as usize, format!("{} is no digit here", quoted(word)), "in a number")
                    .hint_if_any(did_you_mean(&word.to_lowercase(), DIGITS.into_iter().chain(["minus", "comma"])))
                    .hint("a capital starts a number: `zero` to `nine`, with `minus` first and one `comma`; a string starts without one")
            }
            Self::BadCondition => {
                in_statement(ir, pc, format!("{} starts with no condition", quoted(first)))
                    .hint("a branch starts with E for equal, L for less or G for greater")
            }
            Self::MissingLabel => {
                let name = ir.word(pc, 3).1;
                at_word(
                    ir,
                    pc,
                    3,
                    format!("there is no label {}", quoted(name)),
                    "the place to jump to",
                )
                .hint(did_you_mean(name, labels(ir)).unwrap_or_else(|| {
                    "a label is a statement of one word of 6 letters".to_owned()
                }))
            }
        }
    }
}

/// The names of the labels, in order.
pub(super) fn labels(ir: &Ir) -> impl Iterator<Item = &str> {
    (0..ir.ops.len()).filter(|&pc| matches!(ir.ops[pc], Op::Label)).map(|pc| ir.word(pc, 0).1)
}

/// The error for reading the variable at a statement's word `position`. `is_set` says which slots
/// have values to suggest.
pub(super) fn unknown_variable(
    ir: &Ir,
    pc: usize,
    position: usize,
    is_set: impl Fn(usize) -> bool,
) -> Diagnostic {
    let name = ir.word(pc, position).1;
    let known = ir
        .variables
        .iter()
        .enumerate()
        .filter(|(slot, _)| is_set(*slot))
        .map(|(_, name)| name.as_str());
    at_word(ir, pc, position, format!("unknown variable {}", quoted(name)), "this has no value")
        .hint(did_you_mean(name, known).unwrap_or_else(|| {
            "there are no literals here; a first word of 4 letters declares a variable".to_owned()
        }))
}

/// An error about one word of a statement.
pub(super) fn at_word(
    ir: &Ir,
    pc: usize,
    position: usize,
    message: impl Into<String>,
    reading: impl Into<String>,
) -> Diagnostic {
    with_first_word(Diagnostic::error(message).label(ir.word(pc, position).0, reading), ir, pc)
}

/// An error about a statement as a whole.
pub(super) fn in_statement(ir: &Ir, pc: usize, message: impl Into<String>) -> Diagnostic {
    with_first_word(Diagnostic::error(message), ir, pc)
}

fn with_first_word(diagnostic: Diagnostic, ir: &Ir, pc: usize) -> Diagnostic {
    let (span, word) = ir.word(pc, 0);
    diagnostic.label(span, operation::reading(word)).hint_if_any(operation::misnomer(word))
}
