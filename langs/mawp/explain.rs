//! Each operator's effect on the stack, with the top on the right.

use super::dialect::Dialect;
use super::ir::{Binary, Ir, Op, Reading, VARIABLE_NAMES};
use crate::Gloss;

pub(super) fn gloss(ir: &Ir, pc: usize) -> Gloss {
    let op = &ir.ops[pc];
    let (effect, meaning) = describe(op, ir.dialect);
    let partner = match *op {
        Op::JumpIfZero(after) | Op::JumpIfNonzero(after) => Some(ir.spans[after as usize - 1]),
        _ => None,
    };
    Gloss::new(ir.spans[pc], meaning).derived([effect]).jumping_to(partner)
}

/// The op's stack effect and its meaning.
pub(super) fn describe(op: &Op, dialect: Dialect) -> (String, String) {
    let name = |variable: u8| char::from(VARIABLE_NAMES[usize::from(variable)]);
    let is_2_0 = dialect == Dialect::V2_0;
    let (effect, meaning) = match *op {
        Op::Push(ref value) => {
            return (format!("→ {}", value.view()), format!("push {}", value.view()));
        }
        Op::Load(variable) => {
            return (format!("→ {}", name(variable)), format!("push variable {}", name(variable)));
        }
        Op::Store(variable) => {
            return ("a →".to_owned(), format!("pop into variable {}", name(variable)));
        }
        Op::Binary(Binary::Add) if is_2_0 => ("a b → a+b", "add, or join strings"),
        Op::Binary(Binary::Add) => ("a b → a+b", "add"),
        Op::Binary(Binary::Subtract) => ("a b → a-b", "subtract"),
        Op::Binary(Binary::Distance) => ("a b → |a-b|", "subtract without sign"),
        Op::Binary(Binary::Multiply) if is_2_0 => ("a b → a×b", "multiply, or repeat a string"),
        Op::Binary(Binary::Multiply) => ("a b → a×b", "multiply"),
        Op::Binary(Binary::Divide) if is_2_0 => ("a b → a/b", "divide"),
        Op::Binary(Binary::Divide) => ("a b → ⌊a/b⌋", "divide, rounding down"),
        Op::Binary(Binary::Remainder) => ("a b → a%b", "take the remainder"),
        Op::Drop => ("a →", "discard the top"),
        Op::Duplicate => ("a → a a", "copy the top"),
        Op::Length => ("… → … n", "push the stack's length"),
        Op::Reverse => ("a … z → z … a", "reverse the stack"),
        Op::Sink => ("… z → z …", "move the top to the bottom"),
        Op::Raise => ("a … → … a", "move the bottom to the top"),
        Op::PrintValue => ("a →", "print the top"),
        Op::PrintCharacter => ("a →", "print the top as a character"),
        Op::Read(Reading::Character) => ("→ c", "read a character"),
        Op::Read(Reading::Everything) => ("→ c…", "push all the input's characters"),
        Op::Read(Reading::Line) => ("→ c…", "read a line as characters"),
        Op::Read(Reading::LineOfDigits) => ("→ d…", "read a line as single digits"),
        Op::Read(Reading::LineOfNumbers) => ("→ n…", "read a line as numbers"),
        Op::JumpIfZero(_) => ("a → a", "jump past its partner if the top is 0"),
        Op::JumpIfNonzero(_) => ("a → a", "jump past its partner unless the top is 0"),
        Op::SkipIfNonzero => ("a → a", "skip the next operator unless the top is 0"),
        Op::Pass => ("→", "do nothing"),
        Op::Halt => ("→", "halt"),
    };
    (effect.to_owned(), meaning.to_owned())
}
