//! Shows how words became an instruction, in explanations and in diagnostics.

use super::{bits, words};
use crate::brainfuck::Instruction;
use crate::diagnostic::wording::counted;
use crate::{Diagnostic, Gloss, Sources, Span};

pub(super) fn derive(instruction: Instruction, gloss: Gloss, sources: &Sources) -> Gloss {
    let counts: Vec<String> =
        words_in(gloss.span, sources).map(|(_, letters)| letters.to_string()).collect();
    gloss.derived([
        counts.join(" "),
        format!("{:03b}", bits(instruction)),
        symbol(instruction).to_string(),
    ])
}

pub(super) fn unmatched(bracket: Instruction, span: Span, sources: &Sources) -> Diagnostic {
    with_words(bracket.unmatched(), span, sources)
        .hint(format!("the bits {:03b} spell `{}`", bits(bracket), symbol(bracket)))
        .hint("a word too many or too few, anywhere earlier, regroups all that follow; `esorun explain` shows the groups")
}

pub(super) fn padded(
    instruction: Instruction,
    span: Span,
    missing: u32,
    sources: &Sources,
) -> Diagnostic {
    let message = format!("the last instruction is {} short", counted(missing, "word"));
    with_words(Diagnostic::warning(message), span, sources).hint(format!(
        "it is padded with zeros to {:03b}, which is `{}`",
        bits(instruction),
        symbol(instruction)
    ))
}

/// How a word with this many letters is read.
pub(super) fn reading(letters: usize) -> String {
    let parity = words::parity(letters % 2 == 1);
    format!("{}: {parity}, so {}", counted(letters, "letter"), letters % 2)
}

fn with_words(diagnostic: Diagnostic, span: Span, sources: &Sources) -> Diagnostic {
    words_in(span, sources)
        .fold(diagnostic, |diagnostic, (word, letters)| diagnostic.label(word, reading(letters)))
}

/// Each word in `span` that has letters, and how many.
fn words_in(span: Span, sources: &Sources) -> impl Iterator<Item = (Span, usize)> {
    let mut spans = Vec::new();
    words::for_each(sources.text(span), |word, _| spans.push(word.shifted(span.start())));
    spans.into_iter().map(|word| (word, words::letter_count(sources.text(word))))
}

fn symbol(instruction: Instruction) -> char {
    instruction.symbol().into()
}
