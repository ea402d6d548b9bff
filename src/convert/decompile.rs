//! The decompilers: ways of spelling bits as words.

use super::lines::{Lines, each};
use super::prose::Prose;
use super::sink::{Remarks, Spelling};
use crate::langs::mwot::words::{is_space, letter_count};

/// A guide's row is held in memory, so it has a limit.
pub(crate) const MAX_COLUMNS: u64 = 1 << 20;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Decompiler {
    /// One word for 0 and one for 1.
    Basic,
    /// Rows of bits with words beside them, to write over.
    Guide,
    /// Random letters.
    Rand,
    /// English sentences.
    Prose,
}

#[derive(Clone, Debug)]
pub(crate) struct Settings {
    pub(crate) vocabulary: Vocabulary,
    /// The longest line, in characters. With `None` there is only one line.
    pub(crate) width: Option<u64>,
    pub(crate) columns: u64,
    pub(crate) seed: Option<u64>,
}

impl Default for Settings {
    fn default() -> Self {
        Self {
            vocabulary: Vocabulary(["mm", "n"].map(String::from)),
            width: Some(72),
            columns: 8,
            seed: None,
        }
    }
}

/// The words for 0 and for 1.
#[derive(Clone, Debug)]
pub(crate) struct Vocabulary([String; 2]);

impl Vocabulary {
    pub(crate) fn parse(text: &str) -> Result<Self, &'static str> {
        let is_word_for =
            |word: &str, bit: usize| letter_count(word) > 0 && letter_count(word) % 2 == bit;
        match text.split(is_space).filter(|word| !word.is_empty()).collect::<Vec<_>>()[..] {
            [zero, _] if zero.starts_with("#!") => {
                Err("a text that starts with `#!` would lose its first line")
            }
            [zero, one] if is_word_for(zero, 0) && is_word_for(one, 1) => {
                Ok(Self([zero, one].map(String::from)))
            }
            _ => Err(
                "expected two words: one with an even number of letters, then one with an odd number",
            ),
        }
    }
}

impl Decompiler {
    pub(crate) fn spelling(self, settings: Settings) -> Box<dyn Spelling> {
        let Settings { vocabulary, width, columns, seed } = settings;
        let lines = Lines::new(width);
        match self {
            Self::Basic => Box::new(Basic { vocabulary, lines }),
            Self::Guide => {
                Box::new(Guide { vocabulary, columns: columns as usize, row: Vec::new() })
            }
            Self::Rand => Box::new(Rand {
                random: seed.map_or_else(fastrand::Rng::new, fastrand::Rng::with_seed),
                lines,
            }),
            Self::Prose => Box::new(Prose::new(seed.unwrap_or_default(), lines)),
        }
    }
}

struct Basic {
    vocabulary: Vocabulary,
    lines: Lines,
}

impl Spelling for Basic {
    fn spell(&mut self, bits: u64, count: u32, text: &mut Vec<u8>) {
        each(bits, count).for_each(|bit| self.lines.word(self.vocabulary.0[bit].as_bytes(), text));
    }

    fn finish(&mut self, text: &mut Vec<u8>) -> Remarks {
        self.lines.finish(text)
    }
}

struct Rand {
    random: fastrand::Rng,
    lines: Lines,
}

impl Spelling for Rand {
    fn spell(&mut self, bits: u64, count: u32, text: &mut Vec<u8>) {
        let mut letters = [0; 12];
        for bit in each(bits, count) {
            let word = &mut letters[..2 * usize::from(self.random.u8(1..=6)) - bit];
            word.fill_with(|| self.random.u8(b'a'..=b'z'));
            self.lines.word(word, text);
        }
    }

    fn finish(&mut self, text: &mut Vec<u8>) -> Remarks {
        self.lines.finish(text)
    }
}

struct Guide {
    vocabulary: Vocabulary,
    columns: usize,
    row: Vec<usize>,
}

impl Guide {
    fn write_row(&mut self, text: &mut Vec<u8>) {
        text.extend(
            self.row
                .iter()
                .map(|&bit| b"01"[bit])
                .chain(std::iter::repeat(b'-'))
                .take(self.columns),
        );
        text.push(b' ');
        for bit in self.row.drain(..) {
            text.push(b' ');
            text.extend_from_slice(self.vocabulary.0[bit].as_bytes());
        }
        text.push(b'\n');
    }
}

impl Spelling for Guide {
    fn spell(&mut self, bits: u64, count: u32, text: &mut Vec<u8>) {
        for bit in each(bits, count) {
            self.row.push(bit);
            if self.row.len() == self.columns {
                self.write_row(text);
            }
        }
    }

    fn finish(&mut self, text: &mut Vec<u8>) -> Remarks {
        if !self.row.is_empty() {
            self.write_row(text);
        }
        Remarks::default()
    }
}
