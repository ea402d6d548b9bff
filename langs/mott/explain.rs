//! Statements as pseudocode.

use super::ir::{Ir, Op, Problem, Slot};
use super::operation::Operation;
use crate::Gloss;

pub(super) fn gloss(ir: &Ir, pc: usize) -> Gloss {
    let (name, _, shape) =
        Operation::of(ir.word(pc, 0).1).map(Operation::wording).unwrap_or_default();
    let label = match ir.ops[pc] {
        Op::Branch { label, .. } => Some(ir.spans[label as usize]),
        _ => None,
    };
    Gloss::new(ir.spans[pc], pseudocode(ir, pc))
        .derived([shape, name].map(String::from))
        .jumping_to(label)
}

pub(super) fn pseudocode(ir: &Ir, pc: usize) -> String {
    let name = |slot: Slot| ir.variables[slot as usize].as_str();
    match ir.ops[pc] {
        Op::Print(ref slots) => format!(
            "print({})",
            slots.iter().map(|&slot| name(slot)).collect::<Vec<_>>().join(", ")
        ),
        Op::ReadNumber(slot) => format!("{} = read_number()", name(slot)),
        Op::ReadText(slot) => format!("{} = read_line()", name(slot)),
        Op::Calculate { operator, left, right, result } => {
            let sign = operator.sign();
            format!("{} = {} {sign} {}", name(result), name(left), name(right))
        }
        Op::Declare(slot, ref value) => format!("{} = {}", name(slot), value.view()),
        Op::Branch { comparison, left, right, label } => {
            let sign = comparison.sign();
            format!(
                "if {} {sign} {} goto {}",
                name(left),
                name(right),
                ir.word(label as usize, 0).1
            )
        }
        Op::Label => format!("{}:", ir.word(pc, 0).1),
        Op::Malformed(Problem::Miscounted) => "fault: wrong number of words".to_owned(),
        Op::Malformed(Problem::BadDigit { .. }) => "fault: bad number".to_owned(),
        Op::Malformed(Problem::BadCondition) => "fault: bad condition".to_owned(),
        Op::Malformed(Problem::MissingLabel) => "fault: missing label".to_owned(),
    }
}
