//! Columns of text.

use std::io::{self, Write};

use unicode_width::UnicodeWidthStr;

use crate::diagnostic::wording::{printable, shortened};
use crate::{Sources, Span};

/// A piece of source on one line, cut to `length` characters.
pub(super) fn source_cell(span: Span, sources: &Sources, length: usize) -> String {
    let start = shortened(sources.text(span), 4 * length);
    let words: Vec<&str> = start.split_whitespace().collect();
    if words.is_empty() { "␣".to_owned() } else { shortened(&words.join(" "), length) }
}

/// A place, with its file's name only if that is not the main file.
pub(super) fn place_cell(span: Span, sources: &Sources) -> String {
    let place = sources.place(span);
    if std::ptr::eq(place.source, sources.main()) { place.within_file() } else { place.to_string() }
}

/// Writes cells padded to their widths, and then `rest` as it is. A longer cell pushes the others along.
pub(super) fn write_row(
    cells: &[String],
    widths: &[usize],
    rest: &str,
    output: &mut dyn Write,
) -> io::Result<()> {
    let mut line = String::new();
    for (cell, width) in cells.iter().zip(widths) {
        let cell = printable(cell);
        line += &cell;
        line.extend(std::iter::repeat_n(' ', width.saturating_sub(cell.width()) + 2));
    }
    writeln!(output, "{}", (line + rest).trim_end())
}

/// The width of each column: that of its widest cell.
pub(super) fn widths<'a>(rows: impl IntoIterator<Item = &'a Vec<String>>) -> Vec<usize> {
    let mut widths = Vec::new();
    for row in rows {
        widths.resize(widths.len().max(row.len()), 0);
        widths.iter_mut().zip(row).for_each(|(width, cell)| *width = cell.width().max(*width));
    }
    widths
}
