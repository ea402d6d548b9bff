//! Running a program and showing each step.

use std::cell::RefCell;
use std::io::{self, BufWriter, Read, Write};
use std::ops::RangeInclusive;

use serde_json::json;

use super::{state_json, state_line, table};
use crate::runtime::Capture;
use crate::{Interrupt, Limits, Panel, Program, Runtime, Span, Stop, Style};

const HEADINGS: [&str; 4] = ["step", "place", "source", "operation"];
const LONGEST_SOURCE: usize = 28;
const WIDEST_OPERATION: usize = 30;

/// The columns are sized to this many pieces of the program.
const MEASURED_PIECES: usize = 500;

/// What steps before the first shown one write is dropped after this many of them.
const HIDDEN_AT_A_TIME: u64 = 256;

/// The forms that a [`Trace`] can take.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum TraceFormat {
    /// A table for people, with a `*` after what each step changed. Its layout may change.
    #[default]
    Table,
    /// One JSON object on a line for each step.
    Json,
}

/// How to show a run step by step. By default it is every step, as a plain table.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Trace {
    /// The form of the trace.
    pub format: TraceFormat,
    /// Whether a table has colour.
    pub style: Style,
    /// The steps to show, counted from 1. The run ends after the last.
    pub steps: RangeInclusive<u64>,
    /// The limits of the run.
    pub limits: Limits,
    /// Stops the run.
    pub interrupt: Interrupt,
}

impl Default for Trace {
    fn default() -> Self {
        Self {
            format: TraceFormat::Table,
            style: Style::Plain,
            steps: 1..=u64::MAX,
            limits: Limits::default(),
            interrupt: Interrupt::default(),
        }
    }
}

/// One step, once it has been taken.
struct Record<'a> {
    number: u64,
    span: Span,
    operation: String,
    before: &'a [Panel],
    after: &'a [Panel],
    written: Vec<u8>,
}

impl Trace {
    /// Runs a program, writing the trace to `output` as it goes. What the program writes is part of
    /// the trace.
    pub fn write(
        &self,
        program: &Program,
        input: impl Read,
        output: impl Write,
    ) -> Result<(), Stop> {
        let output = RefCell::new(BufWriter::new(output));
        let result = self.run(program, FlushingFirst { input, output: &output }, &output);
        output.into_inner().flush().map_err(Stop::Output).and(result)
    }

    fn run(
        &self,
        program: &Program,
        input: impl Read,
        output: &RefCell<impl Write>,
    ) -> Result<(), Stop> {
        let written = Capture::default();
        let mut runtime =
            Runtime::interruptible(input, &written, self.limits, self.interrupt.clone());
        let mut stepper = program.start(&mut runtime)?;
        let widths = column_widths(program);
        if self.format == TraceFormat::Table {
            table::write_row(
                &HEADINGS.map(String::from),
                &widths,
                "state after",
                &mut *output.borrow_mut(),
            )
            .map_err(Stop::Output)?;
        }
        let hidden = self.steps.start().saturating_sub(1);
        while stepper.steps() < hidden && stepper.next_span().is_some() {
            stepper.advance(
                &mut runtime,
                hidden.min(stepper.steps() + HIDDEN_AT_A_TIME),
                &mut |_| false,
            )?;
            written.take();
        }

        let mut before = stepper.state();
        while let (Some(span), Some(operation)) = (stepper.next_span(), stepper.next_operation())
            && stepper.steps() < *self.steps.end()
        {
            let number = stepper.steps() + 1;
            let result = stepper.step(&mut runtime);
            let after = stepper.state();
            let record = Record {
                number,
                span,
                operation,
                before: &before,
                after: &after,
                written: written.take(),
            };
            if stepper.steps() == number || !record.written.is_empty() {
                let output = &mut *output.borrow_mut();
                match self.format {
                    TraceFormat::Table => record.write_row(program, &widths, self.style, output),
                    TraceFormat::Json => record.write_json(program, output),
                }
                .map_err(Stop::Output)?;
            }
            result?;
            before = after;
        }
        Ok(())
    }
}

fn column_widths(program: &Program) -> Vec<usize> {
    let sources = program.sources();
    let pieces = program.explain().take(MEASURED_PIECES).map(|gloss| {
        vec![
            String::new(),
            table::place_cell(gloss.span, sources),
            table::source_cell(gloss.span, sources, LONGEST_SOURCE),
            gloss.meaning,
        ]
    });
    let mut widths =
        table::widths(&pieces.chain([HEADINGS.map(String::from).to_vec()]).collect::<Vec<_>>());
    widths[3] = widths[3].min(WIDEST_OPERATION);
    widths
}

impl Record<'_> {
    fn write_row(
        self,
        program: &Program,
        widths: &[usize],
        style: Style,
        output: &mut dyn Write,
    ) -> io::Result<()> {
        let sources = program.sources();
        let mut state = state_line::describe(self.before, self.after, style);
        if !self.written.is_empty() {
            let lead = if state.is_empty() { "" } else { " | " };
            state +=
                &format!("{lead}wrote \"{}\"", crate::diagnostic::wording::escaped(&self.written));
        }
        let cells = [
            self.number.to_string(),
            table::place_cell(self.span, sources),
            table::source_cell(self.span, sources, LONGEST_SOURCE),
            self.operation,
        ];
        table::write_row(&cells, widths, &state, output)
    }

    fn write_json(self, program: &Program, output: &mut dyn Write) -> io::Result<()> {
        let place = program.sources().place(self.span);
        let mut object = json!({
            "step": self.number,
            "file": place.source.name(),
            "line": place.line,
            "column": place.column,
            "text": program.sources().text(self.span),
            "operation": self.operation,
            "state": state_json::state(self.after),
            "output": String::from_utf8_lossy(&self.written),
        });
        if str::from_utf8(&self.written).is_err() {
            object["output_hex"] = hex::encode(&self.written).into();
        }
        writeln!(output, "{object}")
    }
}

/// Shows the trace so far before waiting for input.
struct FlushingFirst<'a, R, W> {
    input: R,
    output: &'a RefCell<W>,
}

impl<R: Read, W: Write> Read for FlushingFirst<'_, R, W> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        // If this fails, so does the next write, which reports it as the output's failure.
        let _ = self.output.borrow_mut().flush();
        self.input.read(buffer)
    }
}
