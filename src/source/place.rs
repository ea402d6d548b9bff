//! Lines and columns.

use std::fmt;

use unicode_segmentation::UnicodeSegmentation;

use super::Source;

/// A position as people count it. It displays as `file:line:column`, or as a video's frame.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Place<'a> {
    /// The file.
    pub source: &'a Source,
    /// The line, from 1. LF, CRLF and a lone CR each end one.
    pub line: usize,
    /// The column, from 1, in grapheme clusters.
    pub column: usize,
}

impl Place<'_> {
    /// The place without the file's name.
    pub(crate) fn within_file(&self) -> String {
        match self.source.frames().and_then(|frames| frames.get(self.line - 1)) {
            Some(frame) => format!("frame {} at {:.3} s", frame.number, frame.seconds),
            None => format!("{}:{}", self.line, self.column),
        }
    }
}

impl fmt::Display for Place<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let separator = if self.source.frames().is_some() { ", " } else { ":" };
        write!(f, "{}{separator}{}", self.source.name(), self.within_file())
    }
}

/// Marks at short intervals through a text, so that finding a place is quick on any line.
#[derive(Clone, Debug)]
pub(super) struct PlaceIndex(Vec<Mark>);

#[derive(Clone, Copy, Debug)]
struct Mark {
    offset: u32,
    line: u32,
    column: u32,
}

const BYTES_BETWEEN_MARKS: usize = 64;

impl PlaceIndex {
    pub(super) fn new(text: &str) -> Self {
        let mut mark = Mark { offset: 0, line: 1, column: 1 };
        let mut marks = vec![mark];
        while (mark.offset as usize) < text.len() {
            let goal = mark.offset as usize + BYTES_BETWEEN_MARKS;
            while (mark.offset as usize) < goal.min(text.len()) {
                mark = mark.next(text);
            }
            marks.push(mark);
        }
        Self(marks)
    }

    /// The line and column of the grapheme cluster that holds `offset`.
    pub(super) fn find(&self, text: &str, offset: usize) -> (usize, usize) {
        let offset = offset.min(text.len());
        let mut mark = self.0[self.0.partition_point(|mark| mark.offset as usize <= offset) - 1];
        while (mark.offset as usize) < offset {
            let next = mark.next(text);
            if next.offset as usize > offset {
                break;
            }
            mark = next;
        }
        (mark.line as usize, mark.column as usize)
    }
}

impl Mark {
    /// The mark one grapheme cluster further on.
    fn next(self, text: &str) -> Self {
        let rest = &text[self.offset as usize..];
        let (length, ends_line) = match rest.as_bytes() {
            [b'\r', b'\n', ..] => (2, true),
            [b'\r' | b'\n', ..] => (1, true),
            [0..0x80] | [0..0x80, 0..0x80, ..] => (1, false),
            _ => (rest.graphemes(true).next().map_or(1, str::len), false),
        };
        let offset = self.offset + length as u32;
        if ends_line {
            Self { offset, line: self.line + 1, column: 1 }
        } else {
            Self { offset, column: self.column + 1, ..self }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn columns_count_graphemes_and_every_line_end_counts_once() {
        let text = format!("a\r\nb\rc\n{}x", "e\u{301}👩‍👩‍👧".repeat(50));
        let index = PlaceIndex::new(&text);
        assert_eq!(index.find(&text, 3), (2, 1));
        assert_eq!(index.find(&text, 5), (3, 1));
        assert_eq!(index.find(&text, 8), (4, 1));
        assert_eq!(index.find(&text, text.len() - 1), (4, 101));
    }
}
