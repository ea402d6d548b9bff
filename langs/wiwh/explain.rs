//! What each command does, and where each label can jump.

use super::command::Command;
use super::instruction::Line;
use super::lower::Ir;
use crate::diagnostic::wording::{alternatives, quoted};
use crate::tape::{Binding, Op};
use crate::{Gloss, Sources};

pub(super) fn explain<'a>(ir: &'a Ir, sources: &'a Sources) -> impl Iterator<Item = Gloss> + 'a {
    let by_slot = ir.tape.bindings_by_slot();
    let lines = ir
        .files
        .iter()
        .zip(&ir.tape.routines)
        .flat_map(|(lines, routine)| (routine.start as usize..).zip(lines));
    lines.map(move |(pc, line)| {
        let gloss = match (ir.tape.ops[pc], &line.command) {
            (Op::Label(slot), _) => bound_label(line, &by_slot[slot as usize], ir, sources),
            (_, Command::Label { .. }) => Gloss::new(line.span, "mark a place; never jump from it"),
            (Op::Pass, _) => Gloss::new(line.span, "bind a label that does not exist"),
            (Op::JumpIfZero(_), _) => Gloss::new(line.span, "skip the next command if 0"),
            (Op::JumpIfNonzero(_), _) => Gloss::new(line.span, "skip the next command unless 0"),
            (op, _) => Gloss::new(line.span, ir.tape.describe(op)),
        };
        gloss.derived([match (&line.command, &line.corrected) {
            (Command::Call(name), _) => format!("spell {}", quoted(name)),
            (_, Some(text)) => format!("correct it to {}", quoted(text)),
            (_, None) => String::new(),
        }])
    })
}

fn bound_label(line: &Line, bindings: &[&Binding], ir: &Ir, sources: &Sources) -> Gloss {
    let mut targets: Vec<(Option<u32>, &str)> =
        bindings.iter().map(|each| (each.target, each.target_name.as_str())).collect();
    targets.sort_unstable();
    targets.dedup();
    let label_before = |target: u32| ir.tape.spans[target as usize - 1];
    let described = targets.iter().map(|&(target, name)| match target {
        Some(target) => {
            format!("{} ({})", quoted(name), sources.place(label_before(target)).within_file())
        }
        None => format!("{} (missing)", quoted(name)),
    });
    Gloss::new(line.span, format!("once bound, jump past {}", alternatives(described)))
        .jumping_to(targets.iter().filter_map(|target| target.0).map(label_before))
}
