//! Applies the formula to each word.

use super::explain;
use super::ir::{Ir, Op};
use super::parse::Word;
use crate::{Context, Severity};

pub(super) fn lower(words: Vec<Word>, tape_size: u64, context: &mut Context<'_>) -> Ir {
    let ops = words.iter().enumerate().map(|(index, &word)| {
        let op = Op::of(word, index);
        match op {
            Op::Jump(None) => context.warn(|_| explain::no_target(word, index)),
            Op::Jump(Some(_)) => {}
            _ if word.suffix_length > 0 => {
                context.report(Severity::Advice, |_| explain::ignored_target(word, index))
            }
            _ => {}
        }
        op
    });
    Ir { ops: ops.collect(), words, tape_size }
}
