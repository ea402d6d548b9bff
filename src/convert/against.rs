//! Compares a draft of MWOT with the bits that it is meant to spell.

use crate::brainfuck::Instruction;
use crate::diagnostic::wording::{counted, quoted};
use crate::langs::mwot::{self, WORDS_PER_INSTRUCTION, explain, words};
use crate::{Diagnostic, Source, Span};

/// How many of the coming words a hint describes.
const PREVIEW: usize = 12;

/// The instructions or bytes that a draft is meant to spell.
pub(crate) struct Target {
    units: Vec<u8>,
    bits_per_unit: usize,
}

impl Target {
    pub(crate) fn bytes(units: Vec<u8>) -> Self {
        Self { units, bits_per_unit: u8::BITS as usize }
    }

    pub(crate) fn brainfuck(source: &Source) -> Self {
        let instructions =
            source.text().bytes().skip(source.code_start()).filter_map(Instruction::from_symbol);
        Self {
            units: instructions.map(mwot::bits).collect(),
            bits_per_unit: WORDS_PER_INSTRUCTION as usize,
        }
    }

    fn length(&self) -> usize {
        self.units.len() * self.bits_per_unit
    }

    fn bit(&self, index: usize) -> Option<bool> {
        let unit = self.units.get(index / self.bits_per_unit)?;
        Some(unit >> (self.bits_per_unit - 1 - index % self.bits_per_unit) & 1 == 1)
    }

    /// The instruction or byte that bit `index` is part of.
    fn unit(&self, index: usize) -> String {
        let (number, width) = (index / self.bits_per_unit, self.bits_per_unit);
        let unit = self.units[number];
        if width == WORDS_PER_INSTRUCTION as usize {
            format!(
                "instruction {}, `{}` ({unit:03b})",
                number + 1,
                char::from(mwot::instruction(unit).symbol())
            )
        } else {
            format!("byte {}, 0x{unit:02X} ({unit:08b})", number + 1)
        }
    }

    fn what_remains(&self, from: usize) -> String {
        let coming: Vec<&str> =
            (from..from + PREVIEW).filter_map(|index| self.bit(index).map(parity)).collect();
        let left = self.length() - from;
        let (verb, more) =
            (if left == 1 { "remains" } else { "remain" }, if left > PREVIEW { " …" } else { "" });
        format!("{} {verb}: {}{more}", counted(left, "word"), coming.join(" "))
    }
}

fn parity(bit: bool) -> &'static str {
    if bit { "odd" } else { "even" }
}

/// A summary if every word of the draft is right, or else the first that is not.
pub(crate) fn compare(draft: &Source, target: &Target) -> Result<String, Diagnostic> {
    let (start, mut right, mut wrong) = (draft.code_start(), 0, None::<Span>);
    words::for_each(&draft.text()[start..], |word, bit| match wrong {
        None if target.bit(right) == Some(bit) => right += 1,
        _ => wrong = wrong.or(Some(word.shifted(start))),
    });
    let Some(span) = wrong else {
        return Ok(match right == target.length() {
            true => format!("all {right} words are right, and 0 words remain"),
            false => {
                format!("{} right so far; {}", counted(right, "word"), target.what_remains(right))
            }
        });
    };
    let word = &draft.text()[span.range()];
    let diagnostic = match target.bit(right) {
        Some(bit) => Diagnostic::error(format!(
            "word {}, {}, needs an {} number of letters",
            right + 1,
            quoted(word),
            parity(bit)
        ))
        .hint(format!("it is part of {}", target.unit(right)))
        .hint(format!("from this one on, {}", target.what_remains(right))),
        None => Diagnostic::error(format!(
            "word {}, {}, is past the end of the target",
            right + 1,
            quoted(word)
        ))
        .hint("0 words remain: the text should end before this one"),
    };
    Err(diagnostic.label(span, explain::reading(words::letter_count(word))))
}
