//! `esorun explain` and `esorun trace`.

use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};

use clap::{Args, ValueEnum};

use super::failure::{Failure, Status};
use super::program::{Loaded, ProgramArgs};
use super::run::{self, Prepared, RunArgs};
use super::values;
use crate::convert::against::{self, Target};
use crate::host::{console, files};
use crate::langs::{brainfuck::Brainfuck, mwot::Mwot};
use crate::teach::explain;
use crate::{Lang, Source, Sources, Trace, TraceFormat};

#[derive(Args, Debug)]
pub(super) struct ExplainArgs {
    #[command(flatten)]
    program: ProgramArgs,

    /// Show the optimised IR instead
    #[arg(long, conflicts_with = "against")]
    ir: bool,

    /// Find the first word of MWOT that does not spell this file: brainfuck if .b or .bf, else bytes
    #[arg(long, value_name = "TARGET")]
    against: Option<PathBuf>,
}

#[derive(Args, Debug)]
pub(super) struct TraceArgs {
    /// A table, or one JSON object a line
    #[arg(long, value_name = "FORMAT", default_value = "table", ignore_case = true)]
    format: Format,

    /// The first step to show
    #[arg(long, value_name = "STEP", default_value = "1", value_parser = values::positive)]
    from: u64,

    /// The last step to show; the run ends there
    #[arg(long, value_name = "STEP", value_parser = values::positive)]
    to: Option<u64>,

    #[command(flatten)]
    run: RunArgs,
}

#[derive(ValueEnum, Clone, Copy, Debug)]
enum Format {
    Table,
    Json,
}

pub(super) fn explain(args: &ExplainArgs) -> Result<(), Failure> {
    let loaded = args.program.load()?;
    if let Some(target) = &args.against {
        return compare(loaded, target);
    }
    let mut output = BufWriter::new(io::stdout().lock());
    if args.ir {
        let dump = loaded
            .compile()?
            .dump()
            .ok_or_else(|| Failure::usage("this program has no optimised IR"))?;
        dump.lines().try_for_each(|line| {
            writeln!(output, "{}", crate::diagnostic::wording::printable(line))
        })?;
        return Ok(output.flush()?);
    }
    // A program with errors is explained too, since that is often how to find them.
    let compiled =
        loaded.lang.compile_with(loaded.link.source, &loaded.link.options, &loaded.folder);
    if let Some(program) = compiled.as_ref().map_or_else(|error| error.draft.as_deref(), Some) {
        explain::write(program, &mut output)?;
        output.flush()?;
    }
    console::show_report(compiled?.report());
    Ok(())
}

fn compare(draft: Loaded, target: &Path) -> Result<(), Failure> {
    if draft.lang != Lang::new(&Mwot) {
        return Err(Failure::usage("`--against` is for MWOT only"));
    }
    let source = draft.link.source;
    if source.stray_byte().is_some() {
        return Ok(draft.lang.compile(source, &draft.link.options).map(drop)?);
    }
    let name = target.display().to_string();
    let bytes = files::read_all(
        std::fs::File::open(target).map_err(|error| files::unreadable(&name, &error))?,
        0,
        &name,
    )?;
    let target = match Lang::for_path(target) == Some(Lang::new(&Brainfuck)) {
        true => Target::brainfuck(&Source::from_bytes(name, bytes)),
        false => Target::bytes(bytes),
    };
    let compared = against::compare(&source, &target);
    match compared {
        Ok(summary) => Ok(writeln!(io::stdout(), "{summary}")?),
        Err(wrong) => {
            write!(
                io::stdout(),
                "{}",
                wrong.draw(Some(&Sources::new(source.into())), console::stdout_style())
            )?;
            Err(Failure::silent(Status::Fault))
        }
    }
}

pub(super) fn trace(args: &TraceArgs) -> Result<(), Failure> {
    let steps = args.from..=args.to.unwrap_or(u64::MAX);
    if steps.is_empty() {
        return Err(Failure::usage("`--to` is before `--from`"));
    }
    let Prepared { program, input, limits } = args.run.prepare()?;
    let format = match args.format {
        Format::Table => TraceFormat::Table,
        Format::Json => TraceFormat::Json,
    };
    let trace = Trace {
        format,
        style: console::stdout_style(),
        steps,
        limits,
        interrupt: run::catch_signals(limits),
    };
    trace
        .write(&program, input, io::stdout().lock())
        .map_err(|stop| Failure::stopped(&stop, Some(program.sources())))
}
