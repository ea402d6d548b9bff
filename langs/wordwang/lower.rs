//! Applies the formula to each word.

use super::explain;
use super::ir::{Ir, Op};
use super::parse::Word;
use crate::diagnostic::Topic;
use crate::{Context, Severity};

pub(super) fn lower(words: Vec<Word>, tape_size: u64, context: &mut Context<'_>) -> Ir {
    let ops = words.iter().enumerate().map(|(index, &word)| {
        let op = Op::of(word, index);
        match op {
            Op::Jump(None) => context.warn(|_| explain::no_target(word, index).about(Topic::Fault)),
            Op::Jump(Some(_)) => {}
            _ if word.suffix_length > 0 => {
                // No jump was meant by `"Go!"`, nor where there is no other word to jump to.
                let after = context.sources().text(word.span).split('!').nth(1).unwrap_or_default();
                let is_meant = after.contains(char::is_alphanumeric) && words.len() > 1;
                let severity = if is_meant { Severity::Warning } else { Severity::Advice };
                context.report(severity, |_| explain::ignored_target(word, index));
            }
            _ => {}
        }
        op
    });
    Ir { ops: ops.collect(), words, tape_size }
}
