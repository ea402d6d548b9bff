//! The part of a source line that a diagnostic shows.

use std::ops::Range;

use super::wording::{is_invisible, printable_char};
use crate::{Sources, Span};

/// How many characters are shown on each side of the place.
const CHARS_BEFORE: usize = 40;
const CHARS_AFTER: usize = 70;

/// A window on one line, safe to print.
pub(super) struct Excerpt {
    /// The stretch of source shown.
    window: Span,
    cut_at_start: bool,
    pub(super) text: String,
    pub(super) line: usize,
    pub(super) place: String,
}

impl Excerpt {
    /// The window around the start of `span`.
    pub(super) fn around(span: Span, sources: &Sources) -> Self {
        let (source, local) = sources.find(span);
        let (before, after) =
            source.text().split_at(source.text().floor_char_boundary(local.start()));
        let on_line = |character: &char| !matches!(character, '\n' | '\r');
        let back: usize =
            before.chars().rev().take_while(on_line).take(CHARS_BEFORE).map(char::len_utf8).sum();
        let forward: usize =
            after.chars().take_while(on_line).take(CHARS_AFTER).map(char::len_utf8).sum();
        let cut_at_start =
            before[..before.len() - back].chars().next_back().is_some_and(|c| on_line(&c));
        let cut_at_end = after[forward..].chars().next().is_some_and(|c| on_line(&c));

        let start = span.start() - local.start() + before.len();
        let window = Span::new(start - back, start + forward);
        let mut text = String::from(if cut_at_start { "…" } else { "" });
        for character in sources.text(window).chars() {
            text.push(stand_in(character, text.chars().next_back()));
        }
        // The last character gives a label at the very end of the line something to point at.
        text.push(if cut_at_end { '…' } else { ' ' });
        let place = sources.place(span);
        Self { window, cut_at_start, text, line: place.line, place: place.to_string() }
    }

    pub(super) fn shows_start_of(&self, span: Span) -> bool {
        (self.window.start()..=self.window.end()).contains(&span.start())
    }

    /// The characters of the excerpt that stand for `span`: at least one.
    pub(super) fn characters_of(&self, span: Span, sources: &Sources) -> Range<usize> {
        let characters_before = |offset: usize| {
            let lead = Span::new(self.window.start(), offset.min(self.window.end()));
            usize::from(self.cut_at_start) + sources.text(lead).chars().count()
        };
        let start = characters_before(span.start());
        start..characters_before(span.end()).max(start + 1)
    }
}

/// The one character that an excerpt shows for `character`, so that an arrow can point at it.
fn stand_in(character: char, previous: Option<char>) -> char {
    // Emoji and several scripts need their joiners and variation selectors.
    let shapes_previous = matches!(character, '\u{200c}' | '\u{200d}' | '\u{fe00}'..='\u{fe0f}')
        && previous.is_some_and(|previous| !previous.is_ascii());
    match is_invisible(character) && !shapes_previous {
        true if character.is_whitespace() => '␣',
        true => char::REPLACEMENT_CHARACTER,
        false => printable_char(character),
    }
}
