//! Reads a file's instructions, from its text or from its frames.

use super::command::Spacing;
use super::instruction::Instruction;
use super::parse;
use super::pixels::Pixels;
use crate::source::Frame;
use crate::{Context, Diagnostic, Source, Span};

/// The instructions of a file whose spans start at `first`.
pub(super) fn read(source: &Source, first: usize, context: &mut Context<'_>) -> Vec<Instruction> {
    match source.frames() {
        Some(frames) => from_frames(frames, first, context),
        None => parse::parse(source, first, context),
    }
}

fn from_frames(frames: &[Frame], mut start: usize, context: &mut Context<'_>) -> Vec<Instruction> {
    let instructions = frames.iter().map(|frame| {
        let text = Span::new(start, start + frame.caption.len());
        start = text.end() + 1;
        let span = Span::new(text.start(), text.end().max(text.start() + 1));
        for doubt in &frame.doubts {
            context.warn(|_| {
                Diagnostic::warning(&doubt.message).label(span, doubt.label).hint(doubt.hint)
            });
        }
        Instruction {
            text,
            span,
            pixels: Pixels::from_kept(&frame.pixels),
            spacing: Spacing::Loose,
        }
    });
    instructions.collect()
}
