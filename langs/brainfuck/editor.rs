//! Colours, and the eight instructions as choices.

use crate::brainfuck::Instruction;
use crate::language::editor::{with_comments, word_at};
use crate::tape::Program;
use crate::{Choice, Highlight, NextWord, Source};

pub(super) fn highlight<'a>(
    program: &'a Program,
    source: &'a Source,
) -> impl Iterator<Item = Highlight> + 'a {
    let code =
        program.ops.iter().zip(&program.spans).filter_map(|(&op, &span)| {
            Some(Highlight::new(span, Instruction::of(op)?.describe().0))
        });
    with_comments(source, code)
}

pub(super) fn next_word(program: &Program, source: &Source, caret: usize) -> NextWord {
    let (_, span) = word_at(caret, program.spans.iter().copied().filter(|span| span.end() > 0));
    let choices = Instruction::ALL.map(|instruction| {
        let (role, meaning) = instruction.describe();
        Choice::new(instruction.quoted(), meaning, role)
            .current_if(source.text().as_bytes()[span.range()] == [instruction.symbol()])
    });
    NextWord::new(span, "an instruction; any other character is a comment", choices)
}
