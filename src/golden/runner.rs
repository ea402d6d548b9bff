//! Runs a case once, in a process of its own.

use std::fs::File;
use std::io::{self, Seek, Write};
use std::path::{self, Path, PathBuf};
use std::process::{Command, Stdio};
use std::time::Duration;

use tempfile::TempPath;

use super::command::Template;
use super::paths;
use super::process::{Exit, Finished, Process};
use super::test::Test;
use crate::Diagnostic;
use crate::language::Medium;
use crate::suite::settings::SUBMISSION_MEMORY;
use crate::suite::{Bytes, Ending, MAX_SURPLUS, Observed, ProgramText};

/// esorun stops a program itself, which keeps the output and names the place. Its clock starts once
/// the source has been read and compiled, and this much longer is allowed for that.
const LOADING_TEXT: Duration = Duration::from_secs(2);
const LOADING_VIDEO: Duration = Duration::from_secs(60);

const MAX_SURPLUS_WHEN_UPDATING: u64 = 64 << 20;

pub(crate) struct Runner {
    pub(crate) interpreter: Interpreter,
    pub(crate) mode: Mode,
    /// Where a case's `source` is written, to be run.
    pub(crate) scratch: PathBuf,
    /// The language whose kit is being run.
    pub(crate) kit: Option<&'static str>,
    /// The flags to repeat in the command that reruns a case.
    pub(crate) rerun_flags: Vec<String>,
}

pub(crate) enum Interpreter {
    Esorun {
        binary: PathBuf,
        /// The engines to run each case on. If there are none, the case's own flags choose.
        engines: Vec<&'static str>,
    },
    Other(Template),
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Mode {
    Compare,
    Update,
    /// Update, even to a source error, or to a failure that erases the expected output.
    Force,
}

/// Why there is nothing to judge.
pub(super) enum NotRun {
    /// This case fails.
    Case(String),
    /// No case can be run.
    Any(Diagnostic),
}

impl From<io::Error> for NotRun {
    fn from(error: io::Error) -> Self {
        Self::Case(error.to_string())
    }
}

impl Runner {
    /// Runs a case, stopping it if it writes far more than the `expected` number of bytes.
    pub(super) fn observe(
        &self,
        test: &Test,
        engine: Option<&str>,
        expected: usize,
    ) -> Result<Observed, NotRun> {
        let case = &test.case;
        let inline = match &case.program {
            Some(ProgramText::Inline(text)) => Some(self.write_source(test, text)?),
            _ => None,
        };
        let program = inline.as_deref().or(test.program_file()).ok_or(no("program"))?;
        let (mut command, argument, loading) = match &self.interpreter {
            Interpreter::Esorun { binary, .. } => {
                let argument = from_its_folder(test, program)?;
                let is_video =
                    case.language().is_some_and(|lang| lang.about().medium == Medium::Video);
                let loading = if is_video { LOADING_VIDEO } else { LOADING_TEXT };
                (esorun(binary, test, engine, &argument)?, argument, loading)
            }
            Interpreter::Other(template) => {
                let (lang, argument) =
                    (case.language().ok_or(no("language"))?, path::absolute(program)?);
                let mut command = template.fill(case, lang, &argument);
                let input = case.settings().map_err(NotRun::Case)?.input;
                command.stdin(open(test.input_file().map(Bytes::File).or(input).as_ref())?);
                (command, argument, Duration::ZERO)
            }
        };

        let surplus =
            if self.mode == Mode::Compare { MAX_SURPLUS } else { MAX_SURPLUS_WHEN_UPDATING };
        let process = Process::start(&mut command, expected + surplus as usize)
            .map_err(|error| self.not_started(error))?;
        let Finished { stdout, stderr, exit } =
            process.finish(case.time_allowed().saturating_add(loading))?;
        let ending = match exit {
            Exit::Status(status) => Ending::Status(status),
            Exit::Signal => Ending::Killed,
            Exit::OutOfTime => Ending::TimedOut(case.time_allowed()),
            Exit::Flooded => Ending::Flooded(surplus),
        };
        let mut stderr = String::from_utf8_lossy(&stderr).into_owned();
        if inline.is_some() || case.is_submission {
            let name = if inline.is_some() { "<source>".to_owned() } else { paths::name(program) };
            stderr = stderr.replace(&argument.display().to_string(), &name);
        }
        let observed = Observed { stdout, stderr, ending };
        Ok(match self.interpreter {
            Interpreter::Esorun { .. } => observed.minding_the_time_of(case),
            Interpreter::Other(_) => observed,
        })
    }

    /// Another interpreter may go by the extension, so the file has its language's.
    fn write_source(&self, test: &Test, text: &str) -> io::Result<TempPath> {
        let extension = test.case.language().and_then(|lang| lang.about().extensions.first());
        let suffix = extension.map(|extension| format!(".{extension}")).unwrap_or_default();
        let mut file =
            tempfile::Builder::new().prefix("case-").suffix(&suffix).tempfile_in(&self.scratch)?;
        file.write_all(text.as_bytes())?;
        Ok(file.into_temp_path())
    }

    fn not_started(&self, error: io::Error) -> NotRun {
        use io::ErrorKind::{NotFound, PermissionDenied};
        match &self.interpreter {
            Interpreter::Other(template) if matches!(error.kind(), NotFound | PermissionDenied) => {
                let name = &template.executable;
                let hint = Path::new(name).is_file().then(|| {
                    "the file is there: name it with `./`, or put its own interpreter first, as in \
                     'python3 bf.py {}'"
                        .to_owned()
                });
                NotRun::Any(
                    Diagnostic::error(format!("cannot run {name}: {error}")).hint_if_any(hint),
                )
            }
            _ => error.into(),
        }
    }
}

fn no(what: &str) -> NotRun {
    NotRun::Case(format!("the case has no {what}"))
}

/// The `esorun run` of a case. Of two flags with one name, the later holds.
fn esorun(binary: &Path, test: &Test, engine: Option<&str>, program: &Path) -> io::Result<Command> {
    let case = &test.case;
    let mut command = Command::new(binary);
    command.arg("run").args(case.language().map(|lang| format!("--lang={}", lang.about().name)));
    command.args(case.is_submission.then(|| format!("--max-memory={}", SUBMISSION_MEMORY)));
    // Otherwise a link's own input would be used.
    command.args(case.stdin.as_ref().map(|_| "--input-file=-"));
    command.args(&case.flags).args(engine.map(|engine| format!("--engine={engine}")));
    if !case.limits_its_own_time() {
        command.arg(format!("--timeout={}", case.time_allowed().as_secs_f64()));
    }
    if let Some(ProgramText::Inline(_)) = case.program {
        command.arg("--call-folder=.");
    }
    command.arg(program).arg("--").args(&case.arguments);
    command.current_dir(&test.folder).env("NO_COLOR", "1").env_remove("CLICOLOR_FORCE");
    command.stdin(open(case.stdin.as_ref())?);
    Ok(command)
}

/// The program's path for a process in the test's folder, which cannot be taken for an option.
fn from_its_folder(test: &Test, program: &Path) -> io::Result<PathBuf> {
    if test.is_link() {
        return Ok(program.to_owned());
    }
    let (folder, program) = (path::absolute(&test.folder)?, path::absolute(program)?);
    Ok(program.strip_prefix(folder).map_or(program.clone(), |inside| Path::new(".").join(inside)))
}

fn open(input: Option<&Bytes>) -> io::Result<Stdio> {
    Ok(match input {
        None => Stdio::null(),
        Some(Bytes::Inline(bytes)) => {
            let mut file = tempfile::tempfile()?;
            file.write_all(bytes)?;
            file.rewind()?;
            file.into()
        }
        Some(Bytes::File(path)) => File::open(path)
            .map_err(|error| io::Error::other(paths::unreadable(path, &error)))?
            .into(),
    })
}
