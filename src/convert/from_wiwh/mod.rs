//! WIWH to brainfuck, wherever its jumps make loops.
//!
//! Loops that run while the cell is not zero are brainfuck's own. If there is any other kind, each
//! cell gets two more to its right: a flag that the brackets test, and a place to keep the cell
//! while the flag is worked out.

mod loops;

use std::sync::Arc;

use loops::{Loop, Test};

use super::to_wiwh::{CLEAR_END_MARK, leftmost};
use crate::brainfuck::Instruction;
use crate::tape::{self, Op};
use crate::{Cause, Diagnostic};

/// The most instructions that are written: as many as could be read again.
const MAX_INSTRUCTIONS: u64 = crate::source::MAX_SOURCE_BYTES as u64;

/// Brainfuck, as pieces of text that each repeat some number of times.
pub(crate) struct Translation {
    pieces: Vec<(&'static str, u64)>,
    /// How many brainfuck cells stand for one of WIWH's.
    pub(crate) stride: u64,
}

pub(crate) fn translate(program: &Arc<tape::Program>) -> Result<Translation, (Cause, Diagnostic)> {
    let program = tape::flow::resolve(program);
    let length = program.ops.iter().position(|&op| op == Op::Return).unwrap_or_default();
    let loops = loops::find(&program.ops[..=length]).map_err(|(pc, why)| {
        let diagnostic = Diagnostic::error(
            "this program's jumps are not all loops, so brainfuck cannot follow them",
        );
        (Cause::Source, diagnostic.label(program.spans[pc], why))
    })?;
    let is_plain =
        loops.iter().all(|each| (each.to_enter, each.to_repeat) == (Test::Nonzero, Test::Nonzero));
    let mut translation = Translation { pieces: Vec::new(), stride: if is_plain { 1 } else { 3 } };

    let (ops, preload) = (&program.ops[..length], program.config.preload());
    let undoes_preload = preload == [0, 1] && ops.starts_with(&CLEAR_END_MARK);
    let lowest_set =
        preload.iter().position(|&byte| byte != 0).map_or(0, |index| -1 - index as i64);
    if !undoes_preload && leftmost(ops) <= lowest_set {
        for &byte in preload {
            translation.op(Op::Move(-1));
            translation.op(Op::Add(byte.into()));
        }
        translation.op(Op::Move(preload.len() as i32));
    }
    translation.body(ops, if undoes_preload { CLEAR_END_MARK.len() } else { 0 }, &loops);

    if translation.pieces.iter().map(|(text, times)| text.len() as u64 * times).sum::<u64>()
        > MAX_INSTRUCTIONS
    {
        return Err((
            Cause::Limit,
            Diagnostic::error("as brainfuck, this program would be over the limit of 256 MiB"),
        ));
    }
    Ok(translation)
}

impl Translation {
    pub(crate) fn instructions(&self) -> impl Iterator<Item = Instruction> {
        let texts =
            self.pieces.iter().flat_map(|&(text, times)| std::iter::repeat_n(text, times as usize));
        texts.flat_map(str::bytes).filter_map(Instruction::from_symbol)
    }

    /// The longest single move, in brainfuck's cells.
    pub(crate) fn longest_move(&self) -> u64 {
        self.pieces
            .iter()
            .filter(|(text, _)| matches!(*text, "<" | ">"))
            .map(|piece| piece.1)
            .max()
            .unwrap_or(0)
    }

    fn body(&mut self, ops: &[Op], start: usize, loops: &[Loop]) {
        let (mut upcoming, mut open) = (loops.iter().peekable(), Vec::new());
        for (pc, &op) in ops.iter().enumerate().skip(start) {
            while let Some(entered) = upcoming.next_if(|each| each.first == pc) {
                self.bracket(entered.to_enter, "[", ">[[-]<");
                open.push(entered);
            }
            self.op(op);
            if let Some(left) = open.pop_if(|each| each.last == pc) {
                self.bracket(left.to_repeat, "]", ">]<");
            }
        }
    }

    fn bracket(&mut self, test: Test, plain: &'static str, on_flag: &'static str) {
        if self.stride == 1 {
            return self.pieces.push((plain, 1));
        }
        let set_flag = match test {
            Test::Anything => ">+<",
            Test::Nonzero => "[->+>+<<]>>[-<<+>>]<<",
            Test::Zero => ">+<[->[-]>+<<]>>[-<<+>>]<<",
        };
        self.pieces.extend([(set_flag, 1), (on_flag, 1)]);
    }

    fn op(&mut self, op: Op) {
        let signed = |amount: i32, up: &'static str, down: &'static str| {
            (if amount < 0 { down } else { up }, u64::from(amount.unsigned_abs()))
        };
        self.pieces.push(match op {
            Op::Add(amount) => signed(amount % 256, "+", "-"),
            Op::Move(distance) => {
                let (text, times) = signed(distance, ">", "<");
                (text, times * self.stride)
            }
            Op::Write => (".", 1),
            Op::Read => (",", 1),
            _ => return,
        });
    }
}
