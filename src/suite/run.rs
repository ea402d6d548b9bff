//! Runs a case in this process, and observes what `esorun run` would have shown.

use std::path::Path;

use super::case::{Bytes, Case};
use super::judge::{Ending, MAX_SURPLUS, Observed};
use super::settings::Settings;
use crate::{
    Cause, CompileError, Diagnostic, Interrupt, Lang, Loader, Program, Runtime, Severity, Source,
    Sources, Stop, Style,
};

/// A run, and the verdict on it.
#[derive(Debug)]
pub(crate) struct Checked {
    pub(crate) expected_stdout: Vec<u8>,
    pub(crate) observed: Observed,
    /// The first source error, or what stopped the run, with the sources that it points into.
    pub(crate) error: Option<(Diagnostic, Sources)>,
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
        let mut settings = self.settings()?;
        let input = contents(&settings.input.take().unwrap_or_default())?;
        let expected_stdout = contents(&self.expected.stdout)?;

        let limits = &mut settings.limits;
        let flood = expected_stdout.len() as u64 + MAX_SURPLUS + 1;
        limits.max_output = Some(limits.max_output.map_or(flood, |own| own.min(flood)));
        if !self.limits_its_own_time() {
            limits.timeout = Some(self.time_allowed());
        }

        let compiled = lang.compile_with(source, &settings.options, loader);
        let (observed, error) = match compiled {
            Ok(program) => run(&program, &settings, &input, interrupt),
            Err(error) => refuse(&error, settings.is_quiet),
        };
        let mut observed = observed.minding_the_time_of(self);
        if observed.stdout.len() as u64 == flood {
            observed.ending = Ending::Flooded(MAX_SURPLUS);
        }
        let mismatch = self.expected.mismatch(&expected_stdout, &observed);
        Ok(Checked { expected_stdout, observed, error, mismatch })
    }
}

fn run(
    program: &Program,
    settings: &Settings,
    input: &[u8],
    interrupt: Interrupt,
) -> (Observed, Option<(Diagnostic, Sources)>) {
    let (mut stdout, mut stderr) = (Vec::new(), String::new());
    if !settings.is_quiet {
        stderr += &program.remarks_before_run(Style::Plain);
    }
    let mut later = String::new();
    let mut runtime = Runtime::interruptible(input, &mut stdout, settings.limits, interrupt)
        .with_notes(|note| later += &note.draw(Some(program.sources()), Style::Plain));
    let mut stop = program.run(settings.engine, &mut runtime).err();
    drop(runtime);
    later += &program.remarks_after_run(stop.as_mut(), Style::Plain);
    if !settings.is_quiet {
        stderr += &later;
    }
    let error = stop.as_ref().map(|stop| (stop.diagnostic(), program.sources().clone()));
    stderr.extend(error.iter().map(|(error, sources)| error.draw(Some(sources), Style::Plain)));
    (Observed { stdout, stderr, ending: stop.map_or(Ending::Status(0), Ending::from) }, error)
}

fn refuse(error: &CompileError, quiet: bool) -> (Observed, Option<(Diagnostic, Sources)>) {
    let CompileError { cause, report, .. } = error;
    let first = report.diagnostics().iter().find(|each| each.severity == Severity::Error);
    let stderr = error.draw_for_run(quiet, Style::Plain);
    let observed = Observed { stdout: Vec::new(), stderr, ending: (*cause).into() };
    (observed, first.map(|error| (error.clone(), report.sources().clone())))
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

#[cfg(test)]
mod tests {
    use super::*;
    use crate::language::NoFiles;
    use crate::suite::Suite;

    fn grade(lang: &str, program: &str, keys: &str) -> Result<Option<String>, String> {
        let suite = Suite::parse("suite", format!("[[case]]\nname = 'a'\n{keys}").into());
        let (lang, source) = (Lang::named(lang).unwrap(), Source::new("answer", program));
        let case = suite.cases[0].for_submission(lang);
        Ok(case.check(lang, source, &NoFiles, &|_| None, Interrupt::default())?.mismatch)
    }

    #[test]
    fn a_run_is_stopped_as_its_process_would_be() {
        let fails = |why: &str| Ok(Some(why.to_owned()));
        assert_eq!(
            grade("brainfuck", "+[]", "timeout = 0.05\nstatus = 4"),
            fails("timed out after 0.05 s")
        );
        assert_eq!(
            grade("brainfuck", "+[]", "flags = ['--timeout', '0.05']\nstatus = 4"),
            Ok(None)
        );
        assert_eq!(
            grade("brainfuck", "+[.]", ""),
            fails("stopped after writing 1 MiB more output than expected")
        );
    }

    #[test]
    fn a_submission_gets_only_the_options_that_its_language_has() {
        let keys = "flags = ['-l', 'mwot', '--eof', '55']\nstdout = '7'";
        assert_eq!(
            [grade("brainfuck", ",.", keys), grade("mawp", "7:", keys)],
            [Ok(None), Ok(None)]
        );
        assert_eq!(grade("mawp", "", "stdin-file = 'x'"), Err("the file x is not here".to_owned()));
    }
}
