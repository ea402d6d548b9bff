//! Columns of text.

use std::io::{self, Write};

use unicode_width::UnicodeWidthStr;

use crate::diagnostic::wording::{printable, shortened};
use crate::{Sources, Span};

/// The spaces between two columns.
const GUTTER: usize = 2;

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

/// The width of each column: that of its widest cell.
pub(super) fn widths<'a>(rows: impl IntoIterator<Item = &'a Vec<String>>) -> Vec<usize> {
    let mut widths = Vec::new();
    for row in rows {
        widths.resize(widths.len().max(row.len()), 0);
        widths.iter_mut().zip(row).for_each(|(width, cell)| *width = cell.width().max(*width));
    }
    widths
}

pub(super) struct Table {
    /// The width that each column would like.
    pub(super) widths: Vec<usize>,
    /// The width of the terminal, if there is one to fit.
    pub(super) max_width: Option<usize>,
}

impl Table {
    /// Writes a row of `cells` and then `last`, which must be printable already and may have colour.
    ///
    /// A cell too long for its column pushes the others along, or on a terminal takes more lines.
    pub(super) fn write_row(
        &self,
        cells: &[String],
        last: &str,
        output: &mut dyn Write,
    ) -> io::Result<()> {
        let cells: Vec<String> =
            cells.iter().map(|cell| printable(cell)).chain([last.to_owned()]).collect();
        let Some(max_width) = self.max_width else {
            return write_line(cells.iter().map(String::as_str), &self.widths, output);
        };
        let widths = self.fitted(cells[0].width(), max_width);
        let wrapped: Vec<_> =
            cells.iter().zip(&widths).map(|(cell, &width)| textwrap::wrap(cell, width)).collect();
        (0..wrapped.iter().map(Vec::len).max().unwrap_or(0)).try_for_each(|line| {
            let parts = wrapped.iter().map(|cell| cell.get(line).map_or("", |part| part));
            write_line(parts, &widths, output)
        })
    }

    /// Narrows the widest columns until all fit, or gives the last one the room that is left. The
    /// first holds a number or a place, which grows and is not to be broken.
    fn fitted(&self, first_width: usize, max_width: usize) -> Vec<usize> {
        /// The room for one wide character.
        const NARROWEST: usize = 2;
        let mut widths: Vec<usize> = self.widths.iter().map(|&each| each.min(max_width)).collect();
        widths[0] = widths[0].max(first_width);
        let room = max_width.saturating_sub(GUTTER * (widths.len() - 1));
        while widths.iter().sum::<usize>() > room
            && let Some(widest) = widths.iter_mut().rev().max().filter(|width| **width > NARROWEST)
        {
            *widest -= 1;
        }
        let spare = room.saturating_sub(widths.iter().sum());
        widths.last_mut().into_iter().for_each(|last| *last += spare);
        widths
    }
}

fn write_line<'a>(
    cells: impl Iterator<Item = &'a str>,
    widths: &[usize],
    output: &mut dyn Write,
) -> io::Result<()> {
    let mut line = String::new();
    for (cell, width) in cells.zip(widths) {
        line += cell;
        line.extend(std::iter::repeat_n(' ', width.saturating_sub(cell.width()) + GUTTER));
    }
    writeln!(output, "{}", line.trim_end())
}
