//! Times commands side by side, and checks their output.

use std::fs::File;
use std::num::NonZeroU32;
use std::path::{self, Path, PathBuf};
use std::process::{Command, Stdio};
use std::time::{Duration, Instant};

use tempfile::TempDir;

use crate::Fallible;

/// A command that has had this much time is not run again.
const MAX_TIME_PER_COMMAND: Duration = Duration::from_secs(10);

/// What every comparison shares.
pub struct Track {
    pub esorun: PathBuf,
    pub scratch: TempDir,
    runs: NonZeroU32,
    slack: f64,
}

pub struct Runner {
    pub command: Command,
    /// Whether its output must be the expected one.
    pub is_checked: bool,
}

/// A runner's best time in milliseconds, or what went wrong.
pub type Time = Result<f64, String>;

impl Track {
    pub fn new(esorun: &Path, runs: NonZeroU32, slack: f64) -> Fallible<Self> {
        Ok(Self { esorun: path::absolute(esorun)?, scratch: tempfile::tempdir()?, runs, slack })
    }

    /// The runners take turns, to share any noise. If no output is `expected`, the first one's is.
    pub fn race(
        &self,
        runners: &mut [Runner],
        input: &Path,
        mut expected: Option<Vec<u8>>,
    ) -> Vec<Time> {
        let mut results = vec![(Ok(f64::INFINITY), Duration::ZERO); runners.len()];
        for _ in 0..self.runs.get() {
            for (runner, (time, spent)) in runners.iter_mut().zip(&mut results) {
                if let Ok(best) = *time
                    && *spent < MAX_TIME_PER_COMMAND
                {
                    *time = runner.run(input, &mut expected).map(|elapsed| {
                        *spent += elapsed;
                        best.min(elapsed.as_secs_f64() * 1000.0)
                    });
                }
            }
        }
        results.into_iter().map(|(time, _)| time).collect()
    }

    pub fn ratio(&self, own: f64, other: f64) -> f64 {
        (own + self.slack) / (other + self.slack)
    }

    /// Translates a program to the language of `target`'s extension.
    pub fn convert(&self, program: &Path, target: &Path) -> Fallible<()> {
        succeed(Command::new(&self.esorun).arg("convert").arg(program).arg("-o").arg(target))
    }
}

impl Runner {
    fn run(&mut self, input: &Path, expected: &mut Option<Vec<u8>>) -> Result<Duration, String> {
        let command = self.command.stdin(File::open(input).map_or(Stdio::null(), Stdio::from));
        let started = Instant::now();
        let output =
            command.output().map_err(|error| format!("cannot run {command:?}: {error}"))?;
        let elapsed = started.elapsed();
        if !output.status.success() {
            let said = String::from_utf8_lossy(&output.stderr);
            Err(format!(
                "{command:?} failed ({}) {}",
                output.status,
                said.lines().next().unwrap_or("")
            ))
        } else if self.is_checked
            && *expected.get_or_insert_with(|| output.stdout.clone()) != output.stdout
        {
            Err(format!("{command:?} gave the wrong output"))
        } else {
            Ok(elapsed)
        }
    }
}

pub fn succeed(command: &mut Command) -> Fallible<()> {
    let status = command.status().map_err(|error| format!("cannot run {command:?}: {error}"))?;
    if status.success() { Ok(()) } else { Err(format!("{command:?} failed ({status})").into()) }
}

pub fn words(line: &str) -> Fallible<Vec<String>> {
    Ok(shlex::split(line).ok_or_else(|| format!("`{line}` has an open quotation"))?)
}

/// Milliseconds, with a decimal only where it matters.
pub fn milliseconds(time: f64) -> String {
    format!("{time:.*}", usize::from(time < 100.0))
}
