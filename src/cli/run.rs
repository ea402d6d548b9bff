//! `esorun run`, and the input and limits that it shares with `trace`.

use std::cell::Cell;
use std::ffi::OsString;
use std::fs::File;
use std::io::{self, Cursor, IsTerminal, Read, Write};
use std::path::{Path, PathBuf};
use std::time::Duration;

use clap::Args;
use clap::builder::{PossibleValuesParser, TypedValueParser};

use super::failure::{Failure, Status};
use super::program::ProgramArgs;
use super::remarks::Remarks;
use super::values;
use crate::host::stdin::{self, Interruptible};
use crate::host::{console, files, signals, stdout};
use crate::runtime::input::Terminal;
use crate::{Engine, Interrupt, Limits, Program, Runtime};

#[derive(Args, Debug)]
pub(super) struct RunArgs {
    #[command(flatten)]
    program: ProgramArgs,

    /// The program's input, in place of stdin
    #[arg(long, value_name = "TEXT", allow_hyphen_values = true, conflicts_with = "input_file")]
    input: Option<OsString>,

    /// A file that holds the program's input, in place of stdin
    #[arg(long, value_name = "FILE")]
    input_file: Option<PathBuf>,

    /// The stepping machine, the portable VM or native code; a missing one falls back
    #[arg(long, value_name = "E", default_value = "auto", ignore_case = true)]
    #[arg(value_parser = PossibleValuesParser::new(values::ENGINES.map(|(name, _)| name)).map(values::engine_named))]
    engine: Engine,

    #[command(flatten)]
    remarks: Remarks,

    /// Run at most N steps
    #[arg(long, value_name = "N", value_parser = values::count, help_heading = "Limits")]
    max_steps: Option<u64>,

    /// Write at most this much; one more byte stops the program
    #[arg(long, value_name = "BYTES", value_parser = values::size, help_heading = "Limits")]
    max_output: Option<u64>,

    /// Stop the program after this long; fractions are allowed
    #[arg(long, value_name = "SECONDS", value_parser = values::seconds, help_heading = "Limits")]
    timeout: Option<Duration>,

    /// The most memory for the program's data, as 16M or 2G
    #[arg(long, value_name = "SIZE", value_parser = values::size, default_value = "1G", help_heading = "Limits")]
    max_memory: u64,
}

/// A program that is ready to start.
pub(super) struct Prepared {
    pub(super) program: Program,
    pub(super) input: Box<dyn Read>,
    pub(super) limits: Limits,
    pub(super) remarks: Remarks,
}

pub(super) fn run(args: &RunArgs) -> Result<(), Failure> {
    execute(args.prepare()?, args.engine, stdout::for_bytes())
}

impl RunArgs {
    pub(super) fn prepare(&self) -> Result<Prepared, Failure> {
        let mut loaded = self.program.load()?;
        let linked_input = loaded.link.input.take();
        let text = self.input.as_ref().map(|text| text.as_encoded_bytes().to_vec());
        let input = open_input(
            text.or(linked_input.filter(|_| self.input_file.is_none())),
            self.input_file.as_deref(),
        )?;
        let Self { max_steps, max_output, timeout, max_memory, .. } = *self;
        Ok(Prepared {
            program: self.remarks.before_run(loaded.try_compile())?,
            remarks: self.remarks,
            input,
            limits: Limits { max_steps, max_output, timeout, max_memory },
        })
    }
}

/// The text if there is one, or else the file, or else stdin.
pub(super) fn open_input(
    text: Option<Vec<u8>>,
    file: Option<&Path>,
) -> Result<Box<dyn Read>, Failure> {
    Ok(match (text, file.filter(|file| file.as_os_str() != "-")) {
        (Some(text), _) => Box::new(Cursor::new(text)),
        (None, Some(path)) => {
            let unreadable =
                |error: io::Error| files::unreadable(&path.display().to_string(), &error);
            let file = File::open(path).map_err(unreadable)?;
            if path.is_dir() {
                return Err(unreadable(io::ErrorKind::IsADirectory.into()).into());
            }
            stream(file, path.is_file())
        }
        (None, None) => stream(io::stdin(), stdin::is_file()),
    })
}

/// A regular file never keeps a read waiting, so nothing need interrupt it.
fn stream(reader: impl Read + IsTerminal + Send + 'static, is_file: bool) -> Box<dyn Read> {
    if is_file {
        Box::new(reader)
    } else if reader.is_terminal() {
        Box::new(Terminal(Interruptible::new(reader)))
    } else {
        Box::new(Interruptible::new(reader))
    }
}

/// Catches signals for a run under these limits, and returns the flag that they raise.
pub(super) fn catch_signals(limits: Limits) -> Interrupt {
    signals::catch();
    signals::on_stuck_timeout(move || {
        console::show(&limits.out_of_time().diagnostic(), None);
        Status::Limit as u8
    });
    signals::interrupt().clone()
}

pub(super) fn execute(
    Prepared { program, input, limits, remarks }: Prepared,
    engine: Engine,
    output: impl Write,
) -> Result<(), Failure> {
    let on_terminal = io::stdout().is_terminal();
    let mid_line = Cell::new(false);
    let start_a_line = || {
        if on_terminal && io::stderr().is_terminal() && mid_line.take() {
            console::say("\n");
        }
    };
    let output = LineTracker { inner: output, mid_line: &mid_line };
    let mut runtime = Runtime::interruptible(input, output, limits, catch_signals(limits));
    if !remarks.quiet {
        runtime = runtime.with_notes(|note| {
            start_a_line();
            remarks.during_run(note, &program);
        });
    }
    let result =
        program.run(engine, &mut if on_terminal { runtime.flushing_lines() } else { runtime });
    remarks.after_run(&program, result, start_a_line)
}

/// Notes whether the output stops part-way through a line, where a message should not start.
struct LineTracker<'a, W> {
    inner: W,
    mid_line: &'a Cell<bool>,
}

impl<W: Write> Write for LineTracker<'_, W> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.mid_line.set(bytes.last() != Some(&b'\n'));
        self.inner.write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        self.inner.flush()
    }
}
