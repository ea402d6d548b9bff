//! The source beside what it means.

use std::io::{self, Write};

use super::table::{self, Table};
use crate::Program;
use crate::diagnostic::wording::printable;

/// The columns are sized to this many rows, so that the rest can stream.
const MEASURED_ROWS: usize = 1000;

const MAX_SOURCE_WIDTH: usize = 44;

/// Writes the table, in at most `max_width` columns if that is given.
pub(crate) fn write(
    program: &Program,
    max_width: Option<usize>,
    output: &mut dyn Write,
) -> io::Result<()> {
    let (sources, derivation) = (program.sources(), program.lang().about().derivation);
    let headings = [&["place", "source"], derivation, &["meaning"]]
        .concat()
        .into_iter()
        .map(String::from)
        .collect();
    let glosses = program.explain().map(|mut gloss| {
        gloss.derivation.resize(derivation.len(), String::new());
        let start = [
            table::place_cell(gloss.span, sources),
            table::source_cell(gloss.span, sources, MAX_SOURCE_WIDTH),
        ];
        start.into_iter().chain(gloss.derivation).chain([gloss.meaning]).collect()
    });
    let mut rows = std::iter::once(headings).chain(glosses);
    let measured: Vec<Vec<String>> = rows.by_ref().take(MEASURED_ROWS).collect();
    let table = Table { widths: table::widths(&measured), max_width };
    measured.into_iter().chain(rows).try_for_each(|mut row| {
        let meaning = row.pop().unwrap_or_default();
        table.write_row(&row, &printable(&meaning), output)
    })
}
