//! Decides whether a case passed, and says why not.

use std::borrow::Cow;
use std::fs;
use std::time::{Duration, Instant};

use super::case::{Bytes, Case};
use super::diff;
use super::execute::{Ending, Run, Runner};
use crate::diagnostic::wording::{byte_size, printable, printable_char, quoted, shortened};

/// How much more than is expected a case may write before it is stopped.
const SURPLUS_WHEN_COMPARING: u64 = 1 << 20;
const SURPLUS_WHEN_UPDATING: u64 = 64 << 20;

const STDERR_LINES_SHOWN: usize = 20;

pub(crate) struct Outcome {
    pub(crate) verdict: Verdict,
    pub(crate) elapsed: Duration,
}

pub(crate) enum Verdict {
    Passed,
    Failed {
        summary: String,
        details: String,
    },
    /// Its expectations are to be replaced with these.
    Outdated {
        stdout: Vec<u8>,
        status: i32,
    },
}

pub(super) fn judge(case: &Case, runner: &Runner) -> Outcome {
    let started = Instant::now();
    let verdict = decide(case, runner)
        .unwrap_or_else(|(summary, details)| Verdict::Failed { summary, details });
    Outcome { verdict, elapsed: started.elapsed() }
}

fn decide(case: &Case, runner: &Runner) -> Result<Verdict, (String, String)> {
    let expected: Option<Cow<'_, [u8]>> = match &case.stdout {
        Bytes::Inline(bytes) => Some(bytes.into()),
        Bytes::File(path) if runner.updating && !path.exists() => None,
        Bytes::File(path) => Some(
            fs::read(path)
                .map_err(|error| {
                    (format!("cannot read {}: {error}", path.display()), String::new())
                })?
                .into(),
        ),
    };
    let wanted = expected.as_deref().unwrap_or_default();
    let surplus = if runner.updating { SURPLUS_WHEN_UPDATING } else { SURPLUS_WHEN_COMPARING };
    let engines =
        runner.engines.iter().copied().map(Some).chain(runner.engines.is_empty().then_some(None));

    let mut agreed: Option<Run> = None;
    for engine in engines {
        let run = runner
            .run(case, engine, wanted.len() as u64 + surplus)
            .map_err(|error| (error.to_string(), String::new()))?;
        let fail = |summary: String| {
            let on_engine = engine.map_or(String::new(), |engine| format!(" (engine {engine})"));
            (summary + &on_engine, details(case, wanted, &run, engine, runner))
        };
        let mismatch = mismatch(case, wanted, &run, runner, surplus);
        if !runner.updating {
            mismatch.map_or(Ok(()), |summary| Err(fail(summary)))?;
        } else if let Some(why) =
            unrecordable(case, &run).filter(|_| mismatch.is_some() || expected.is_none())
        {
            return Err(fail(format!("{}; not updated, as {why}", mismatch.unwrap_or_default())));
        } else if agreed
            .as_ref()
            .is_some_and(|first| (&first.stdout, first.ending) != (&run.stdout, run.ending))
        {
            return Err(fail("not updated, as the engines disagree".to_owned()));
        }
        agreed = Some(run);
    }
    Ok(match agreed {
        Some(Run { stdout, ending: Ending::Status(status), .. })
            if expected.as_deref() != Some(&stdout) || status != case.status =>
        {
            Verdict::Outdated { stdout, status }
        }
        _ => Verdict::Passed,
    })
}

fn mismatch(
    case: &Case,
    wanted: &[u8],
    run: &Run,
    runner: &Runner,
    surplus: u64,
) -> Option<String> {
    Some(match run.ending {
        Ending::TimedOut => format!("timed out after {} s", runner.timeout.as_secs_f64()),
        Ending::Flooded => {
            format!("stopped after writing {} more output than expected", byte_size(surplus))
        }
        Ending::Killed => "killed by a signal".to_owned(),
        Ending::Status(status) if status != case.status => {
            format!("status {status}, expected {}", case.status)
        }
        Ending::Status(_) if run.stdout != wanted => "stdout differs".to_owned(),
        Ending::Status(_) if !run.stderr.contains(&case.stderr_contains) => {
            format!("stderr lacks {}", quoted(&case.stderr_contains))
        }
        Ending::Status(_) => return None,
    })
}

/// Why a run must not become the case's expectation.
fn unrecordable(case: &Case, run: &Run) -> Option<&'static str> {
    Some(match run.ending {
        Ending::TimedOut | Ending::Flooded | Ending::Killed => "the run did not finish",
        _ if run.reached_own_timeout() => "the run timed out",
        Ending::Status(1..) if case.layout.is_none() => "a sidecar can only expect status 0",
        Ending::Status(2 | 5..) => "the program did not run",
        _ if !run.stderr.contains(&case.stderr_contains) => {
            "`stderr-contains` does not hold, and must be changed by hand"
        }
        Ending::Status(_) => return None,
    })
}

fn details(case: &Case, wanted: &[u8], run: &Run, engine: Option<&str>, runner: &Runner) -> String {
    let mut lines =
        if run.stdout == wanted { Vec::new() } else { diff::lines(wanted, &run.stdout) };
    if !run.stderr.is_empty() {
        lines.push("stderr:".to_owned());
        lines.extend(
            run.stderr
                .lines()
                .take(STDERR_LINES_SHOWN)
                .map(|line| format!("  {}", shortened(line, 200))),
        );
    }
    let path = case.path.display().to_string();
    let mut words = vec![if path.starts_with('-') { format!("./{path}") } else { path }];
    if let Some(name) = &case.name {
        // A name that cannot be printed as it is has to be found by a part that can.
        let part = name
            .split(|character| printable_char(character) != character)
            .max_by_key(|part| part.len())
            .unwrap_or(name);
        words.extend(
            ["--filter", part]
                .into_iter()
                .chain((part == name).then_some("--exact"))
                .map(String::from),
        );
    }
    words.extend(engine.iter().flat_map(|engine| ["--engine".to_owned(), (*engine).to_owned()]));
    let command = shlex::try_join(words.iter().chain(&runner.rerun_flags).map(String::as_str));
    lines.push(format!("rerun: esorun test {}", command.unwrap_or_default()));
    lines.iter().map(|line| format!("  {}\n", printable(line))).collect()
}
