//! Warns of the statements that will fault if they are reached, or that do not say what they do.

use super::ir::{Ir, Op, PREDEFINED};
use super::operation::{self, Comparison};
use super::parse::{Form, Statement};
use super::problem;
use super::run_on::RunOns;
use crate::diagnostic::Topic;
use crate::{Context, Diagnostic, Severity};

pub(super) fn review(ir: &Ir, statements: &[Statement], context: &mut Context<'_>) {
    let mut is_set = vec![false; ir.variables.len()];
    is_set[..PREDEFINED.len()].fill(true);
    ir.ops.iter().filter_map(Op::writes).for_each(|slot| is_set[slot as usize] = true);
    let run_ons = RunOns::new(ir, statements);

    // Programs jump over prose, which lies between a branch that is always taken and a label.
    let mut is_prose = false;
    for (pc, (op, statement)) in ir.ops.iter().zip(statements).enumerate() {
        is_prose &= !matches!(op, Op::Label);
        let doubt = if is_prose { Severity::Advice } else { Severity::Warning };
        let first = ir.sources.text(statement.first);
        let unset = op.reads().position(|slot| !is_set[slot as usize]).map(|index| index + 1);
        if let Some(run_on) = run_ons.find(pc, unset, is_prose) {
            context.warn(|_| run_on.diagnostic());
        } else if let Op::Malformed(malformed) = *op {
            context.warn(|_| malformed.diagnostic(ir, pc).about(Topic::Fault));
        } else if let Some(position) = unset {
            context.report(doubt, |_| {
                problem::unknown_variable(ir, pc, position, |slot| is_set[slot]).about(Topic::Fault)
            });
        } else if let Form::Label(Some(extra)) = statement.form {
            context.warn(|_| {
                Diagnostic::warning("the words after a label are ignored")
                    .label(extra, format!("ignored, as {}", operation::reading(first)))
                    .hint_if_any(operation::misnomer(first))
            });
        } else if let (Op::Calculate { .. }, Some(hint)) = (op, operation::misnomer(first)) {
            context.report(doubt, |_| {
                Diagnostic::warning("this word does not do what it says")
                    .label(statement.first, operation::reading(first))
                    .hint(hint)
            });
        }
        is_prose |= matches!(*op, Op::Branch { comparison: Comparison::Equal, left, right, .. } if left == right);
    }
}
