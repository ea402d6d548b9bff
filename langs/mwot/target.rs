//! Compares a draft with the bits that it is meant to spell.

use super::words::{self, parity};
use super::{WORDS_PER_INSTRUCTION, explain};
use crate::brainfuck::Instruction;
use crate::diagnostic::wording::{counted, quoted};
use crate::{Diagnostic, Needed, Progress, Source, Span, Target};

/// How many of the coming words a message describes.
const PREVIEW_WORDS: usize = 12;

/// How many of the coming instructions or bytes are listed.
const PREVIEW_UNITS: usize = 16;

pub(super) fn progress(draft: &Source, target: Target<'_>) -> Progress {
    let wanted = Wanted::new(target);
    let (start, mut right, mut wrong) = (draft.code_start(), 0, None::<Span>);
    words::for_each(&draft.text()[start..], |word, bit| match wrong {
        None if wanted.bit(right) == Some(bit) => right += 1,
        _ => wrong = wrong.or(Some(word.shifted(start))),
    });
    let total = wanted.length();
    let summary = match (right == total, wrong) {
        (true, None) => format!("all {right} words are right, and 0 words remain"),
        (true, Some(_)) => format!("all {right} words are right, but the text goes on"),
        (false, _) => {
            format!("{} right so far; {}", counted(right, "word"), wanted.what_remains(right))
        }
    };
    let mistake = wrong.map(|span| wanted.mistake(right, span, &draft.text()[span.range()]));
    Progress { right, total, summary, mistake, coming: wanted.coming(right) }
}

/// The target as a row of units: instructions of 3 bits, or bytes of 8.
struct Wanted {
    units: Vec<u8>,
    bits_per_unit: usize,
}

impl Wanted {
    fn new(target: Target<'_>) -> Self {
        match target {
            Target::Bytes(bytes) => Self { units: bytes.into(), bits_per_unit: u8::BITS as usize },
            Target::Text(brainfuck) => {
                let source = Source::new("", brainfuck);
                let code = source.text().bytes().skip(source.code_start());
                Self {
                    units: code.filter_map(Instruction::from_symbol).map(super::bits).collect(),
                    bits_per_unit: WORDS_PER_INSTRUCTION as usize,
                }
            }
        }
    }

    fn length(&self) -> usize {
        self.units.len() * self.bits_per_unit
    }

    fn bit(&self, index: usize) -> Option<bool> {
        let unit = self.units.get(index / self.bits_per_unit)?;
        Some(unit >> (self.bits_per_unit - 1 - index % self.bits_per_unit) & 1 == 1)
    }

    /// The instruction that a unit is, unless the units are bytes.
    fn symbol(&self, unit: u8) -> Option<char> {
        (self.bits_per_unit == WORDS_PER_INSTRUCTION as usize)
            .then(|| super::instruction(unit).symbol().into())
    }

    /// The instruction or byte that bit `index` is part of.
    fn unit(&self, index: usize) -> String {
        let number = index / self.bits_per_unit;
        let unit = self.units[number];
        match self.symbol(unit) {
            Some(symbol) => format!("instruction {}, `{symbol}` ({unit:03b})", number + 1),
            None => format!("byte {}, 0x{unit:02X} ({unit:08b})", number + 1),
        }
    }

    fn coming(&self, from: usize) -> Vec<Needed> {
        let width = self.bits_per_unit;
        let units = self.units.iter().enumerate().skip(from / width).take(PREVIEW_UNITS);
        let needed = units.map(|(number, &unit)| Needed {
            piece: self.symbol(unit).map_or_else(|| format!("0x{unit:02X}"), String::from),
            words: self.parities(from.max(number * width)..(number + 1) * width),
        });
        needed.collect()
    }

    fn parities(&self, bits: std::ops::Range<usize>) -> Vec<&'static str> {
        bits.filter_map(|index| self.bit(index).map(parity)).collect()
    }

    fn what_remains(&self, from: usize) -> String {
        let (coming, left) = (self.parities(from..from + PREVIEW_WORDS), self.length() - from);
        let verb = if left == 1 { "remains" } else { "remain" };
        let more = if left > PREVIEW_WORDS { " …" } else { "" };
        format!("{} {verb}: {}{more}", counted(left, "word"), coming.join(" "))
    }

    /// The error for `word`, which has `index` right words before it.
    fn mistake(&self, index: usize, span: Span, word: &str) -> Diagnostic {
        let subject = format!("word {}, {},", index + 1, quoted(word));
        let diagnostic = match self.bit(index) {
            Some(bit) => {
                Diagnostic::error(format!("{subject} needs an {} number of letters", parity(bit)))
                    .hint(format!("it is part of {}", self.unit(index)))
                    .hint(format!("from this one on, {}", self.what_remains(index)))
            }
            None => Diagnostic::error(format!("{subject} is past the end of the target"))
                .hint("0 words remain: the text should end before this one"),
        };
        diagnostic.label(span, explain::reading(words::letter_count(word)))
    }
}
