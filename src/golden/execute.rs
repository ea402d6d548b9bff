//! Runs one case in a process of its own, so that whatever it does, it fails alone.

use std::ffi::OsString;
use std::fs::File;
use std::io::{self, Read, Seek, Write};
use std::path::{self, Path, PathBuf};
use std::process::{Command, Stdio};
use std::sync::mpsc;
use std::thread;
use std::time::{Duration, Instant};

use super::case::{Bytes, Case, ProgramText};
use crate::host::signals;
use crate::runtime::limits::TIME_LIMIT_REACHED;

const MOST_STDERR: u64 = 1 << 20;

pub(crate) struct Runner {
    /// The `esorun` binary.
    pub(crate) binary: PathBuf,
    /// The engines to run each case on. If there are none, the case's own flags choose.
    pub(crate) engines: Vec<&'static str>,
    pub(crate) timeout: Duration,
    pub(crate) updating: bool,
    /// The flags to repeat in the command that reruns a case.
    pub(crate) rerun_flags: Vec<String>,
}

#[derive(Debug, PartialEq, Eq)]
pub(super) struct Run {
    pub(super) stdout: Vec<u8>,
    pub(super) stderr: String,
    pub(super) ending: Ending,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Ending {
    Status(i32),
    TimedOut,
    Flooded,
    /// A signal ended it, as when the system runs out of memory.
    Killed,
}

impl Run {
    /// Whether it was stopped by a `--timeout` among the case's own flags.
    pub(super) fn reached_own_timeout(&self) -> bool {
        self.ending == Ending::Status(4) && self.stderr.contains(TIME_LIMIT_REACHED)
    }
}

impl Runner {
    /// Runs a case, stopping it if it writes more than `most_output` bytes.
    pub(super) fn run(
        &self,
        case: &Case,
        engine: Option<&str>,
        most_output: u64,
    ) -> io::Result<Run> {
        let mut command = Command::new(&self.binary);
        command
            .arg("run")
            .args(case.lang.iter().map(|lang| format!("--lang={lang}")))
            .args(&case.flags);
        command.args(engine.map(|engine| format!("--engine={engine}")));
        let folder = path::absolute(case.path.with_file_name("."))?;
        let inline = match &case.program {
            ProgramText::File(path) => {
                command.arg(relative_to(&folder, path)?);
                None
            }
            ProgramText::Inline(text) => {
                let mut file = tempfile::Builder::new().prefix("case-").tempfile()?;
                file.write_all(text.as_bytes())?;
                command.arg("--call-folder=.").arg(file.path());
                Some(file)
            }
        };
        command
            .arg("--")
            .args(&case.arguments)
            .current_dir(folder)
            .env("NO_COLOR", "1")
            .env_remove("CLICOLOR_FORCE");
        command.stdin(open(&case.stdin)?).stdout(Stdio::piped()).stderr(Stdio::piped());
        let mut run = self.supervise(&mut command, most_output)?;
        if let Some(file) = inline {
            run.stderr = run.stderr.replace(&file.path().display().to_string(), "<source>");
        }
        Ok(run)
    }

    fn supervise(&self, command: &mut Command, most_output: u64) -> io::Result<Run> {
        let started = Instant::now();
        let mut child = command.spawn()?;
        let (Some(stdout), Some(stderr)) = (child.stdout.take(), child.stderr.take()) else {
            return Err(io::ErrorKind::BrokenPipe.into());
        };
        let errors = thread::spawn(move || read_up_to(stderr, MOST_STDERR));
        let (sender, output) = mpsc::channel();
        thread::spawn(move || sender.send(read_up_to(stdout, most_output + 1)));

        // Its stdout closes when it ends, so that is the one thing to wait for.
        let mut stdout = None;
        while stdout.is_none()
            && started.elapsed() < self.timeout
            && !signals::interrupt().is_raised()
        {
            stdout = output
                .recv_timeout(
                    self.timeout.saturating_sub(started.elapsed()).min(Duration::from_millis(100)),
                )
                .ok();
        }
        let cut_short = match &stdout {
            None => Some(Ending::TimedOut),
            Some(bytes) => (bytes.len() as u64 > most_output).then_some(Ending::Flooded),
        };
        if cut_short.is_some() {
            child.kill()?;
        }
        let status = child.wait()?;
        Ok(Run {
            stdout: stdout.or_else(|| output.recv().ok()).unwrap_or_default(),
            stderr: String::from_utf8_lossy(&errors.join().unwrap_or_default()).into_owned(),
            ending: cut_short.or(status.code().map(Ending::Status)).unwrap_or(Ending::Killed),
        })
    }
}

/// A path for the child, which runs in `folder`, that cannot be taken for an option.
fn relative_to(folder: &Path, path: &Path) -> io::Result<OsString> {
    let path = path::absolute(path)?;
    Ok(path
        .strip_prefix(folder)
        .map_or_else(|_| path.clone(), |inside| Path::new(".").join(inside))
        .into())
}

fn open(bytes: &Bytes) -> io::Result<Stdio> {
    Ok(match bytes {
        Bytes::Inline(bytes) if bytes.is_empty() => Stdio::null(),
        Bytes::Inline(bytes) => {
            let mut file = tempfile::tempfile()?;
            file.write_all(bytes)?;
            file.rewind()?;
            file.into()
        }
        Bytes::File(path) => File::open(path)
            .map_err(|error| io::Error::other(format!("cannot read {}: {error}", path.display())))?
            .into(),
    })
}

fn read_up_to(pipe: impl Read, most: u64) -> Vec<u8> {
    let mut bytes = Vec::new();
    // A pipe that fails has ended, and the comparison will show what is missing.
    let _ = pipe.take(most).read_to_end(&mut bytes);
    bytes
}
