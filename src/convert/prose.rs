//! The decompiler that writes English.
//!
//! Every part of speech has words of both parities, so any sentence pattern can carry any bits.

use std::collections::VecDeque;

use super::lexicon::Part::{
    self, Adjective, Adverb, Comma, Command, Conjunction, Determiner, Intransitive, Name, Noun,
    Place, Preposition, Thing, Transitive,
};
use super::lines::{Lines, each};
use super::sink::{Remarks, Spelling};

/// There is a pattern for every length up to the longest, so a text can end on any word.
const PATTERNS: &[&[Part]] = &[
    &[Command],
    &[Name, Intransitive],
    &[Determiner, Noun, Intransitive],
    &[Name, Transitive, Determiner, Thing],
    &[Determiner, Adjective, Noun, Intransitive, Adverb],
    &[Name, Intransitive, Preposition, Determiner, Place],
    &[Determiner, Adjective, Noun, Transitive, Determiner, Thing],
    &[Adverb, Comma, Determiner, Noun, Transitive, Determiner, Thing],
    &[Name, Transitive, Determiner, Thing, Preposition, Determiner, Place],
    &[Determiner, Noun, Intransitive, Adverb, Preposition, Determiner, Place],
    &[Preposition, Determiner, Place, Comma, Determiner, Adjective, Noun, Intransitive, Adverb],
    &[Name, Intransitive, Comma, Conjunction, Determiner, Noun, Transitive, Determiner, Thing],
    &[Determiner, Adjective, Noun, Transitive, Determiner, Thing, Preposition, Determiner, Place],
    &[
        Determiner,
        Noun,
        Intransitive,
        Adverb,
        Comma,
        Conjunction,
        Name,
        Transitive,
        Determiner,
        Thing,
    ],
];

const LONGEST: usize = 9;

/// Shorter sentences are kept for the end.
const SHORTEST_USUAL: usize = 4;

pub(super) struct Prose {
    random: fastrand::Rng,
    lines: Lines,
    waiting: VecDeque<usize>,
    sentences_left_in_paragraph: u8,
}

impl Prose {
    pub(super) fn new(seed: u64, lines: Lines) -> Self {
        Self {
            random: fastrand::Rng::with_seed(seed),
            lines,
            waiting: VecDeque::new(),
            sentences_left_in_paragraph: 0,
        }
    }

    fn sentence(&mut self, lengths: std::ops::RangeInclusive<usize>, text: &mut Vec<u8>) {
        if self.sentences_left_in_paragraph == 0 {
            self.lines.new_paragraph(text);
            self.sentences_left_in_paragraph = self.random.u8(5..10);
        }
        self.sentences_left_in_paragraph -= 1;

        let pattern = loop {
            let pattern = PATTERNS[usize::from(self.random.u8(..PATTERNS.len() as u8))];
            if lengths.contains(&pattern.iter().filter(|&&part| part != Comma).count()) {
                break pattern;
            }
        };
        let mut word = Vec::new();
        for (index, &part) in pattern.iter().enumerate().filter(|(_, part)| **part != Comma) {
            let choices = part.words()[self.waiting.pop_front().unwrap_or_default()];
            word.clear();
            word.extend_from_slice(
                choices[usize::from(self.random.u8(..choices.len() as u8))].as_bytes(),
            );
            if index == 0 {
                word[0].make_ascii_uppercase();
            }
            match pattern.get(index + 1) {
                None => word.push(b'.'),
                Some(Comma) => word.push(b','),
                Some(_) => {}
            }
            self.lines.word(&word, text);
        }
    }
}

impl Spelling for Prose {
    fn spell(&mut self, bits: u64, count: u32, text: &mut Vec<u8>) {
        for bit in each(bits, count) {
            self.waiting.push_back(bit);
            if self.waiting.len() == LONGEST + SHORTEST_USUAL {
                self.sentence(SHORTEST_USUAL..=LONGEST, text);
            }
        }
    }

    fn finish(&mut self, text: &mut Vec<u8>) -> Remarks {
        while let left @ 1.. = self.waiting.len() {
            let length = if left > LONGEST { left / 2 } else { left };
            self.sentence(length..=length, text);
        }
        self.lines.finish(text)
    }
}
