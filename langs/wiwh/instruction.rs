//! Instructions: what a block of text and a video frame have in common.

use super::command::{self, Command, Spacing};
use super::parse;
use super::pixels::{self, Meaning, Pixels};
use crate::diagnostic::wording::quoted;
use crate::source::Frame;
use crate::{Context, Diagnostic, Source, Span};

#[derive(Debug)]
pub(crate) struct Instruction {
    /// The text, trimmed.
    pub(super) text: Span,
    /// What to point at: the text, or where it would be.
    pub(super) span: Span,
    pub(super) pixels: Option<Box<Pixels>>,
    pub(super) spacing: Spacing,
}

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

impl Instruction {
    /// The command, with the text as corrected if it was. `None` is a blank, or a reported error.
    pub(super) fn command(&self, context: &mut Context<'_>) -> Option<(Command, Option<String>)> {
        let written = context.sources().text(self.text);
        let corrected = match pixels::apply(self.pixels.as_deref(), written) {
            Ok(Meaning::None) => None,
            Ok(Meaning::Corrected(text)) => Some(text),
            Ok(Meaning::Call(name)) => return Some((Command::Call(name), None)),
            Err(problem) => {
                context.error(|_| {
                    problem.diagnostic().label(self.span, "in this instruction's pixels")
                });
                return None;
            }
        };
        let text = corrected.as_deref().unwrap_or(written);
        if text.trim().is_empty() {
            return None;
        }
        if let Some(command) = command::parse(text, self.spacing) {
            return Some((command, corrected));
        }
        context.error(|sources| self.unknown(corrected.as_deref(), sources.text(self.text)));
        None
    }

    fn unknown(&self, corrected: Option<&str>, written: &str) -> Diagnostic {
        let text = corrected.unwrap_or(written);
        let reading = match (corrected, self.spacing) {
            (Some(_), _) => format!("the pixels correct this to {}", quoted(text)),
            (None, Spacing::Loose) => "the caption was read as this".to_owned(),
            (None, Spacing::Exact) => "this is none of the commands".to_owned(),
        };
        Diagnostic::error(format!("unknown command {}", quoted(text)))
            .label(self.span, reading)
            .hint(command::suggest(text))
            .hint_if_any((self.spacing == Spacing::Loose).then(|| {
                "all pure white in the bottom quarter is read as text, the background's too"
                    .to_owned()
            }))
    }
}
