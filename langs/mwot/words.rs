//! Finds words and their bits.
//!
//! [`by_definition`] says what they are. The rest finds the same ones 64 bytes at a time: each block
//! of text becomes two masks, of its letters and of its spaces, and words are found by arithmetic on
//! those. Bit `n` of a mask stands for byte `n` of the block.

use finl_unicode::categories::CharacterCategories;

use super::simd::{self, BLOCK};
use crate::{Source, Span};

/// General category L. `char::is_alphabetic` is wider: it takes in vowel signs and numerals.
pub(crate) fn is_letter(character: char) -> bool {
    character.is_letter()
}

pub(crate) fn is_space(character: char) -> bool {
    character.is_whitespace() || matches!(character, '\x1c'..='\x1f')
}

pub(crate) fn letter_count(word: &str) -> usize {
    word.chars().filter(|&character| is_letter(character)).count()
}

/// How a word with this bit has its letters.
pub(super) fn parity(bit: bool) -> &'static str {
    if bit { "odd" } else { "even" }
}

/// The definition: spaces part words, a word with no letter is skipped, and an odd number of
/// letters is the bit 1.
pub(super) fn by_definition(text: &str) -> impl Iterator<Item = (&str, bool)> {
    text.split(is_space)
        .map(|word| (word, letter_count(word)))
        .filter(|&(_, letters)| letters > 0)
        .map(|(word, letters)| (word, letters % 2 == 1))
}

/// The span and the bit of each word of a program.
pub(super) fn of(source: &Source) -> Vec<(Span, bool)> {
    let (start, mut words) = (source.code_start(), Vec::new());
    for_each(&source.text()[start..], |span, bit| words.push((span.shifted(start), bit)));
    words
}

/// Calls `visit` with the span and the bit of each word, as [`by_definition`] has them.
#[inline]
pub(crate) fn for_each(text: &str, mut visit: impl FnMut(Span, bool)) {
    let mut scanner = Scanner::default();
    // The offset just past the first byte of the last space in the blocks before this one.
    let mut after_space = 0;
    for offset in (0..text.len()).step_by(BLOCK) {
        let Block { spaces, mut ends, mut bits } = scanner.block(text, offset);
        let past_last = |spaces: u64| spaces.checked_ilog2().map(|bit| offset + bit as usize + 1);
        while ends != 0 {
            let end = ends.trailing_zeros() as usize;
            let start = past_last(spaces & ((1 << end) - 1)).unwrap_or(after_space);
            visit(Span::new(text.ceil_char_boundary(start), offset + end), bits & 1 == 1);
            (ends, bits) = (ends & (ends - 1), bits >> 1);
        }
        after_space = past_last(spaces).unwrap_or(after_space);
    }
    if let Some(bit) = scanner.finish() {
        visit(Span::new(text.ceil_char_boundary(after_space), text.len()), bit);
    }
}

/// Reads a text in pieces, which may divide a word but not a character.
#[derive(Default)]
pub(crate) struct Scanner {
    /// Whether the word in progress has had a letter.
    in_word: bool,
    /// The parity of all the letters so far, and what it was when the last word ended.
    parity: u64,
    parity_at_last_end: u64,
}

struct Block {
    spaces: u64,
    /// The spaces that end a word with a letter in it.
    ends: u64,
    /// Those words' bits, the first lowest.
    bits: u64,
}

impl Scanner {
    /// Calls `take` with runs of up to 32 bits, the first word's lowest, and their lengths.
    #[inline]
    pub(crate) fn feed(&mut self, piece: &str, mut take: impl FnMut(u64, u32)) {
        for offset in (0..piece.len()).step_by(BLOCK) {
            let block = self.block(piece, offset);
            take(block.bits, block.ends.count_ones());
        }
    }

    /// The bit of a word that the text ended in.
    pub(crate) fn finish(self) -> Option<bool> {
        self.in_word.then_some(self.parity != self.parity_at_last_end)
    }

    #[inline]
    fn block(&mut self, text: &str, offset: usize) -> Block {
        let (letters, spaces) = classify(text, offset);
        // Adding a letter's bit into its word's run of ones carries into the space after the word.
        let (sum, carried) = (!spaces).carrying_add(letters, self.in_word);
        let ends = sum & spaces;
        self.in_word = carried;

        let running = [1, 2, 4, 8, 16, 32].iter().fold(letters, |xor, shift| xor ^ xor << shift);
        let running = running ^ self.parity.wrapping_neg();
        self.parity = running >> 63;

        // A word's bit is the change in the running parity since the word before it ended.
        let count = ends.count_ones();
        let at_ends = simd::gather(running, ends) << 1 | self.parity_at_last_end;
        self.parity_at_last_end = at_ends >> count & 1;
        Block { spaces, ends, bits: (at_ends ^ at_ends >> 1) & ((1 << count) - 1) }
    }
}

/// The letters and the spaces of the block at `offset`, each marked at its first byte.
#[inline]
fn classify(text: &str, offset: usize) -> (u64, u64) {
    let rest = &text.as_bytes()[offset..];
    let simd::Classes { mut letters, mut spaces, mut leads } = match rest.first_chunk() {
        Some(block) => simd::classify(block),
        None => {
            // A zero byte is neither, so the padding just continues the last word.
            let mut block = [0; BLOCK];
            block[..rest.len()].copy_from_slice(rest);
            simd::classify(&block)
        }
    };
    while leads != 0 {
        let index = leads.trailing_zeros();
        if let Some(character) = text[offset + index as usize..].chars().next() {
            letters |= u64::from(is_letter(character)) << index;
            spaces |= u64::from(is_space(character)) << index;
        }
        leads &= leads - 1;
    }
    (letters, spaces)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_fast_scanner_agrees_with_the_definition() {
        let alphabet: Vec<char> =
            "abcZ    \n\x1c1.é日\u{301}Ⅷ\u{3000}\u{a0}\u{200b}𝒜😀".chars().collect();
        let mut random = fastrand::Rng::with_seed(2);
        for _ in 0..2000 {
            let text: String = (0..random.usize(..200))
                .map(|_| alphabet[random.usize(..alphabet.len())])
                .collect();
            let expected: Vec<_> = by_definition(&text).collect();
            let mut found = Vec::new();
            for_each(&text, |span, bit| found.push((&text[span.range()], bit)));
            assert_eq!(found, expected);

            let (first, second) =
                text.split_at(text.floor_char_boundary(random.usize(..=text.len())));
            let (mut scanner, mut streamed) = (Scanner::default(), Vec::new());
            for piece in [first, second] {
                scanner.feed(piece, |bits, count| {
                    streamed.extend((0..count).map(|at| bits >> at & 1 == 1))
                });
            }
            streamed.extend(scanner.finish());
            assert!(streamed.into_iter().eq(expected.iter().map(|word| word.1)), "{text:?}");
        }
    }
}
