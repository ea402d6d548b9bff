//! `esorun test`.

use std::io::{self, Write};
use std::path::PathBuf;
use std::time::Duration;
use std::{env, thread};

use anstyle::AnsiColor;
use clap::Args;
use clap::builder::PossibleValuesParser;

use super::failure::{Failure, Status};
use super::values;
use crate::Style;
use crate::diagnostic::wording::{counted, printable};
use crate::golden::{self, Case, Found, Outcome, Runner, Verdict};
use crate::host::output_file::write_whole;
use crate::host::{console, signals};

const DEFAULT_TIMEOUT: Duration = Duration::from_secs(30);

/// How many paths a note names before it counts the rest.
const NAMED_IN_A_NOTE: usize = 5;

#[derive(Args, Debug)]
pub(super) struct TestArgs {
    /// Folders, `*.cases.toml` suites, or programs with a `.out` beside them
    #[arg(value_name = "PATH", default_value = ".")]
    paths: Vec<PathBuf>,

    /// Replace the expected output of failing cases, and create a named program's `.out`
    #[arg(long)]
    update: bool,

    /// Run only the cases whose path or name holds TEXT
    #[arg(long, value_name = "TEXT", allow_hyphen_values = true)]
    filter: Option<String>,

    /// Make the filter match a case's whole name
    #[arg(long, requires = "filter")]
    exact: bool,

    /// How many cases run at once [default: one for each core]
    #[arg(short, long, value_name = "N", value_parser = values::positive)]
    jobs: Option<u64>,

    /// Also write the results as JUnit XML
    #[arg(long, value_name = "FILE")]
    junit: Option<PathBuf>,

    /// Fail a case that runs longer than this [default: 30]
    #[arg(long, value_name = "SECONDS", value_parser = values::seconds)]
    timeout: Option<Duration>,

    /// The engine to run each case on, or all of them
    #[arg(long, value_name = "E", ignore_case = true)]
    #[arg(value_parser = PossibleValuesParser::new(values::ENGINES.map(|(name, _)| name).into_iter().chain(["all"])))]
    engine: Option<String>,
}

pub(super) fn test(args: &TestArgs) -> Result<(), Failure> {
    signals::catch();
    let Found { mut cases, problems, untested, passed_over } =
        golden::discover(&args.paths, args.update);
    problems.iter().for_each(|problem| console::say(&problem.draw(Style::Coloured)));
    note_paths("not tested, with no `.out` and no case", &untested);
    note_paths("not searched, being hidden or a cache", &passed_over);
    let found = cases.len();
    cases.retain(|case| args.selects(case));
    if found > cases.len() {
        console::note(format!("the filter leaves out {}", counted(found - cases.len(), "case")));
    }

    let (mut output, mut outcomes) = (anstream::AutoStream::auto(io::stdout()), Vec::new());
    let jobs = args.jobs.map_or_else(
        || thread::available_parallelism().map_or(1, usize::from),
        |jobs| jobs.min(256) as usize,
    );
    golden::run_all(&cases, &args.runner()?, jobs, |case, outcome, progress| {
        if let Verdict::Failed { .. } = outcome.verdict {
            progress.erase();
            write_failure(case, &outcome, &mut output)?;
        }
        outcomes.push(outcome);
        Ok::<(), io::Error>(())
    })
    .map_err(Failure::from)
    // Only a failed case is written about, so even a closed pipe is no success.
    .map_err(|failure| Failure { status: failure.status.max(Status::Fault), ..failure })?;
    if signals::interrupt().is_raised() {
        return Err(Failure::silent(Status::Fault));
    }

    for index in golden::refuse_conflicts(&cases, &mut outcomes) {
        write_failure(&cases[index], &outcomes[index], &mut output)?;
    }
    let results: Vec<(&Case, &Outcome)> = cases.iter().zip(&outcomes).collect();
    let updated = record(&results)?;
    let failed =
        outcomes.iter().filter(|outcome| matches!(outcome.verdict, Verdict::Failed { .. })).count();
    let junit = args.junit.as_ref().map(|path| {
        golden::junit(&results, &problems)
            .and_then(|xml| write_whole(path, &xml))
            .map_err(|error| Failure::unwritable(&path.display().to_string(), &error))
    });
    if cases.is_empty() && problems.is_empty() {
        console::say(
            &Failure::usage_with_hint(
                "no case was found",
                "a case is a program with a `.out` beside it, or a `[[case]]` in a `*.cases.toml`",
            )
            .message,
        );
    }
    let summary = writeln!(
        output,
        "{updated}{} passed, {} failed",
        cases.len() - failed,
        failed + problems.len()
    );
    junit.transpose()?;
    match (cases.is_empty() || !problems.is_empty(), failed) {
        (true, _) => Err(Failure::silent(Status::Usage)),
        (false, 1..) => Err(Failure::silent(Status::Fault)),
        (false, 0) => Ok(summary?),
    }
}

impl TestArgs {
    fn selects(&self, case: &Case) -> bool {
        self.filter.as_ref().is_none_or(|text| match self.exact {
            true => case.name.as_ref() == Some(text) || case.title() == *text,
            false => case.title().contains(text),
        })
    }

    fn runner(&self) -> Result<Runner, Failure> {
        let is_chosen = |name: &&str| match self.engine.as_deref() {
            Some(chosen) if chosen.eq_ignore_ascii_case("all") => *name != "auto",
            chosen => chosen.is_some_and(|chosen| chosen.eq_ignore_ascii_case(name)),
        };
        Ok(Runner {
            binary: env::current_exe().map_err(|error| {
                Failure::usage(format!("cannot find the esorun binary: {error}"))
            })?,
            engines: values::ENGINES.map(|(name, _)| name).into_iter().filter(is_chosen).collect(),
            timeout: self.timeout.unwrap_or(DEFAULT_TIMEOUT),
            updating: self.update,
            rerun_flags: self
                .timeout
                .iter()
                .flat_map(|timeout| ["--timeout".to_owned(), timeout.as_secs_f64().to_string()])
                .collect(),
        })
    }
}

fn write_failure(case: &Case, outcome: &Outcome, output: &mut impl Write) -> io::Result<()> {
    let Verdict::Failed { summary, details } = &outcome.verdict else { return Ok(()) };
    let red = AnsiColor::Red.on_default().bold();
    writeln!(
        output,
        "{red}FAIL{red:#} {}: {}\n{details}",
        printable(&case.title()),
        printable(summary)
    )
}

/// Writes the new expectations, and returns a line for each.
fn record(results: &[(&Case, &Outcome)]) -> Result<String, Failure> {
    let outdated = results.iter().filter_map(|(case, outcome)| match &outcome.verdict {
        Verdict::Outdated { stdout, status } => Some((*case, stdout.as_slice(), *status)),
        _ => None,
    });
    let changes: Vec<_> = outdated.collect();
    for in_one_file in changes.chunk_by(|first, second| first.0.path == second.0.path) {
        let path = &in_one_file[0].0.path;
        golden::update(path, in_one_file).map_err(|error| {
            Failure::usage(format!("cannot update {}: {error}", path.display()))
        })?;
    }
    Ok(changes.iter().map(|(case, ..)| format!("updated {}\n", printable(&case.title()))).collect())
}

fn note_paths(why: &str, paths: &[PathBuf]) {
    let named: Vec<String> =
        paths.iter().take(NAMED_IN_A_NOTE).map(|path| path.display().to_string()).collect();
    match paths.len().saturating_sub(NAMED_IN_A_NOTE) {
        _ if paths.is_empty() => {}
        0 => console::note(format!("{why}: {}", named.join(", "))),
        more => console::note(format!("{why}: {} and {more} more", named.join(", "))),
    }
}
