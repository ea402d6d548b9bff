//! The source beside what it means.

use std::io::{self, Write};

use super::table;
use crate::Program;

/// The columns are sized to this many rows, so that the rest can stream.
const MEASURED_ROWS: usize = 1000;

const LONGEST_SOURCE: usize = 44;

pub(crate) fn write(program: &Program, output: &mut dyn Write) -> io::Result<()> {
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
            table::source_cell(gloss.span, sources, LONGEST_SOURCE),
        ];
        start.into_iter().chain(gloss.derivation).chain([gloss.meaning]).collect()
    });
    let mut rows = std::iter::once(headings).chain(glosses);
    let measured: Vec<Vec<String>> = rows.by_ref().take(MEASURED_ROWS).collect();
    let widths = table::widths(&measured);
    measured.into_iter().chain(rows).try_for_each(|row| table::write_row(&row, &widths, "", output))
}
