//! Runs a case in this process, and observes what `esorun run` would have shown.

use std::path::Path;

use super::case::{Bytes, Case};
use super::judge::{Ending, MAX_SURPLUS, Observed};
use crate::{Cause, Diagnostic, Interrupt, Lang, Loader, Runtime, Source, Stop, Style};

/// A run, and the verdict on it.
#[derive(Debug)]
pub(crate) struct Checked {
    pub(crate) input: Vec<u8>,
    pub(crate) expected_stdout: Vec<u8>,
    pub(crate) observed: Observed,
    /// Why the case fails, or `None` if it passes.
    pub(crate) mismatch: Option<String>,
}

/// Gives the bytes of a file that a case names, if they are to be had.
pub(crate) type ReadFile<'a> = &'a dyn Fn(&Path) -> Option<Vec<u8>>;

impl Case {
    /// Runs `source` as this case's program. It fails if the case cannot be run without the
    /// command line, for one of its flags or for a file that `read` does not have.
    pub(crate) fn check(
        &self,
        lang: Lang,
        source: Source,
        loader: &dyn Loader,
        read: ReadFile<'_>,
        interrupt: Interrupt,
    ) -> Result<Checked, String> {
        let contents = |bytes: &Bytes| match bytes {
            Bytes::Inline(bytes) => Ok(bytes.clone()),
            Bytes::File(path) => {
                read(path).ok_or_else(|| format!("the file {} is not here", path.display()))
            }
        };
        let settings = self.settings()?;
        let input = contents(&settings.input.unwrap_or_default())?;
        let expected_stdout = contents(&self.expected.stdout)?;

        let mut limits = settings.limits;
        let flood = expected_stdout.len() as u64 + MAX_SURPLUS + 1;
        limits.max_output = Some(limits.max_output.map_or(flood, |own| own.min(flood)));
        if !self.limits_its_own_time() {
            limits.timeout = Some(self.time_allowed());
        }

        let mut stdout = Vec::new();
        let (ending, stderr) = match lang.compile_with(source, &settings.options, loader) {
            Err(error) => (error.cause.into(), error.report.without_advice().draw(Style::Plain)),
            Ok(program) => {
                let mut stderr = match settings.is_quiet {
                    true => String::new(),
                    false => program.report().without_advice().draw(Style::Plain),
                };
                let mut runtime = Runtime::interruptible(&*input, &mut stdout, limits, interrupt);
                let result = program.run(settings.engine, &mut runtime);
                let error: Option<Diagnostic> = result.as_ref().err().map(Stop::diagnostic);
                stderr.extend(error.map(|error| error.draw(Some(program.sources()), Style::Plain)));
                (result.map_or_else(Ending::from, |()| Ending::Status(0)), stderr)
            }
        };

        let mut observed = Observed { stdout, stderr, ending };
        if observed.stdout.len() as u64 == flood {
            observed.ending = Ending::Flooded(MAX_SURPLUS);
        } else if observed.reached_time_limit() && !self.limits_its_own_time() {
            observed.ending = Ending::TimedOut(self.time_allowed());
        }
        let mismatch = self.expected.mismatch(&expected_stdout, &observed);
        Ok(Checked { input, expected_stdout, observed, mismatch })
    }
}

impl From<Cause> for Ending {
    fn from(cause: Cause) -> Self {
        match cause {
            Cause::Usage => Self::BAD_USAGE,
            Cause::Source => Self::SOURCE_ERROR,
            Cause::Limit => Self::LIMIT,
        }
    }
}

impl From<Stop> for Ending {
    fn from(stop: Stop) -> Self {
        match stop {
            Stop::Fault(_) | Stop::Interrupted => Self::FAULT,
            Stop::Input(_) | Stop::Output(_) => Self::BAD_USAGE,
            Stop::Limit(_) => Self::LIMIT,
        }
    }
}
