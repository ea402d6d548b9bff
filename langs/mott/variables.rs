//! The variables, as one machine word each, which every engine works on directly.
//!
//! A number is its own bits. The other words are NaNs that neither arithmetic nor input makes: one
//! for a variable that is unset, and one for each string. Two strings that a branch can compare
//! have the same word exactly when they are equal, so the fast engines never look at characters.

use std::sync::Arc;

use super::ir::{Ir, Op, PREDEFINED, Slot, Value, view_text};
use super::operation::Comparison;

pub(super) type Word = u64;

/// As signed integers, the words of numbers are below this, and those of strings above.
pub(super) const UNSET: Word = 0x7ffe << 48;

/// The program's literals come first, and then the lines that it reads.
pub(super) const FIRST_STRING: Word = 0x7fff << 48;

/// The most memory that a variable keeps from one line for the next.
const MAX_KEPT_BYTES: usize = 256;

#[derive(Clone)]
pub(super) struct Variables {
    pub(super) words: Vec<Word>,
    /// The program's strings, each once, in the order of [`sort_key`].
    literals: Arc<[Arc<[u8]>]>,
    /// For each variable, the line that it holds, unless that is one of the literals.
    lines: Vec<Vec<u8>>,
    /// The variables that a branch may compare while both hold lines.
    compared_lines: Arc<[Slot]>,
    last_string: Word,
    /// The total length of `lines`.
    pub(super) line_bytes: u64,
}

/// What a variable holds.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Held<'a> {
    Number(f64),
    Text(&'a [u8]),
}

#[inline]
pub(super) fn is_number(word: Word) -> bool {
    (word as i64) < UNSET as i64
}

#[inline]
pub(super) fn is_string(word: Word) -> bool {
    word as i64 >= FIRST_STRING as i64
}

impl Variables {
    pub(super) fn new(ir: &Ir) -> Self {
        let literals = literals(ir);
        let mut variables = Self {
            words: vec![UNSET; ir.variables.len()],
            last_string: FIRST_STRING + literals.len() as Word,
            literals,
            lines: vec![Vec::new(); ir.variables.len()],
            compared_lines: compared_lines(ir),
            line_bytes: 0,
        };
        for (slot, (_, text)) in (0..).zip(PREDEFINED) {
            variables.set(slot, variables.word_for(&Value::Text(text.as_bytes().into())));
        }
        variables
    }

    #[inline]
    pub(super) fn get(&self, slot: Slot) -> Option<Held<'_>> {
        match self.words[slot as usize] {
            word if is_number(word) => Some(Held::Number(f64::from_bits(word))),
            UNSET => None,
            word if word < self.first_line() => {
                Some(Held::Text(&self.literals[(word - FIRST_STRING) as usize]))
            }
            _ => Some(Held::Text(&self.lines[slot as usize])),
        }
    }

    /// Sets a variable to a number or a literal.
    #[inline]
    pub(super) fn set(&mut self, slot: Slot, word: Word) {
        if is_string(std::mem::replace(&mut self.words[slot as usize], word)) {
            let line = &mut self.lines[slot as usize];
            self.line_bytes -= line.len() as u64;
            empty(line);
        }
    }

    /// Sets a variable to a line of input, and leaves `line` empty.
    pub(super) fn set_line(&mut self, slot: Slot, line: &mut Vec<u8>) {
        if let Some(word) = self.find_literal(line) {
            empty(line);
            return self.set(slot, word);
        }
        let twin =
            self.compared_lines.iter().find(|&&other| self.get(other) == Some(Held::Text(line)));
        self.last_string += 1;
        self.set(slot, twin.map_or(self.last_string, |&twin| self.words[twin as usize]));
        self.line_bytes += line.len() as u64;
        std::mem::swap(&mut self.lines[slot as usize], line);
    }

    /// The word for a value that the program declares.
    #[inline]
    pub(super) fn word_for(&self, value: &Value) -> Word {
        match value {
            Value::Number(number) => number.to_bits(),
            Value::Text(text) => self.find_literal(text).expect("every literal was collected"),
        }
    }

    /// The words from [`FIRST_STRING`] up to this one are literals.
    #[inline]
    pub(super) fn first_line(&self) -> Word {
        FIRST_STRING + self.literals.len() as Word
    }

    /// Roughly the memory that they take.
    pub(super) fn bytes(&self) -> usize {
        size_of_val(&*self.words) + size_of_val(&*self.lines) + self.line_bytes as usize
    }

    fn find_literal(&self, text: &[u8]) -> Option<Word> {
        let found =
            self.literals.binary_search_by_key(&sort_key(text), |literal| sort_key(literal));
        Some(FIRST_STRING + found.ok()? as Word)
    }
}

impl Held<'_> {
    pub(super) fn view(self) -> crate::Value {
        match self {
            Self::Number(number) => crate::Value::number(number),
            Self::Text(text) => view_text(text),
        }
    }
}

/// Clears a line, and keeps a little of its memory for the next.
#[inline]
pub(super) fn empty(line: &mut Vec<u8>) {
    line.clear();
    line.shrink_to(MAX_KEPT_BYTES);
}

/// With the length first, most comparisons need no characters.
fn sort_key(text: &[u8]) -> (usize, &[u8]) {
    (text.len(), text)
}

fn literals(ir: &Ir) -> Arc<[Arc<[u8]>]> {
    let declared = ir.ops.iter().filter_map(|op| match op {
        Op::Declare(_, Value::Text(text)) => Some(text.clone()),
        _ => None,
    });
    let mut literals: Vec<_> =
        declared.chain(PREDEFINED.map(|(_, text)| text.as_bytes().into())).collect();
    literals.sort_by(|left, right| sort_key(left).cmp(&sort_key(right)));
    literals.dedup();
    literals.into()
}

fn compared_lines(ir: &Ir) -> Arc<[Slot]> {
    let mut is_read = vec![false; ir.variables.len()];
    for op in &ir.ops {
        if let Op::ReadText(slot) = *op {
            is_read[slot as usize] = true;
        }
    }
    let pairs = ir.ops.iter().filter_map(|op| match *op {
        Op::Branch { comparison: Comparison::Equal, left, right, .. } if left != right => {
            Some([left, right])
        }
        _ => None,
    });
    let mut slots: Vec<Slot> =
        pairs.filter(|pair| pair.iter().all(|&slot| is_read[slot as usize])).flatten().collect();
    slots.sort_unstable();
    slots.dedup();
    slots.into()
}
