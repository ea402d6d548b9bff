//! Groups words in threes.

use super::{WORDS_PER_INSTRUCTION, explain, instruction, words};
use crate::brainfuck::Builder;
use crate::{Context, Source, Span};

pub(super) fn parse(source: &Source, mut builder: Builder, context: &mut Context<'_>) -> Builder {
    let (mut group, mut bits, mut count) = (Span::default(), 0, 0);
    let start = source.code_start();
    words::for_each(&source.text()[start..], |span, bit| {
        let span = span.shifted(start);
        group = if count == 0 { span } else { group.to(span) };
        (bits, count) = (bits << 1 | u8::from(bit), count + 1);
        if count == WORDS_PER_INSTRUCTION {
            builder.push(instruction(bits), group);
            (bits, count) = (0, 0);
        }
    });
    if count > 0 {
        let padded = instruction(bits << (WORDS_PER_INSTRUCTION - count));
        context
            .warn(|sources| explain::padded(padded, group, WORDS_PER_INSTRUCTION - count, sources));
        builder.push(padded, group);
    }
    builder
}
