//! Measures words.

use unicode_segmentation::UnicodeSegmentation;

use crate::{Source, Span};

#[derive(Clone, Copy, Debug)]
pub(crate) struct Word {
    pub(super) span: Span,
    /// The grapheme clusters before the first `!`.
    pub(super) length: u32,
    /// Those between the first `!` and the next, which is 0 if there is no `!`.
    pub(super) suffix_length: u32,
}

pub(super) fn parse(source: &Source) -> Vec<Word> {
    let text = source.text();
    let words = text[source.code_start()..].split_whitespace().map(|word| {
        let mut lengths = word.split('!').map(|part| part.graphemes(true).count() as u32);
        let (length, suffix_length) = (lengths.next().unwrap_or(0), lengths.next().unwrap_or(0));
        Word { span: Span::of_part(word, text), length, suffix_length }
    });
    words.collect()
}
