//! The outside programs, and the folder that they work in.

use std::ffi::OsString;
use std::path::{self, Path, PathBuf};
use std::process::{Command, Stdio};
use std::{env, io};

use tempfile::TempDir;

use crate::host::signals;
use crate::{Cause, LoadError};

#[derive(Clone, Copy)]
pub(super) struct Tool {
    name: &'static str,
    /// The environment variable that names the program, if it is not to be found on `PATH`.
    setting: &'static str,
    package: &'static str,
}

pub(super) const FFMPEG: Tool =
    Tool { name: "ffmpeg", setting: "ESORUN_FFMPEG", package: "ffmpeg" };
pub(super) const TESSERACT: Tool =
    Tool { name: "tesseract", setting: "ESORUN_TESSERACT", package: "tesseract-ocr" };

impl Tool {
    fn program(self) -> OsString {
        let program = env::var_os(self.setting)
            .filter(|value| !value.is_empty())
            .unwrap_or_else(|| self.name.into());
        // The program runs in another folder, where a relative path would mean something else.
        match Path::new(&program).components().count() {
            1 => program,
            _ => path::absolute(&program).map_or(program, PathBuf::into_os_string),
        }
    }

    pub(super) fn missing(self, error: &io::Error) -> LoadError {
        self.failed(format!(
            "WIWH videos need {}, and `{}` cannot be run: {error}",
            self.name,
            self.program().display()
        ))
    }

    /// An error that is the installation's fault, not the video's.
    pub(super) fn failed(self, message: String) -> LoadError {
        let Self { name, setting, package } = self;
        LoadError::caused_by(Cause::Usage, message)
            .hint(format!("install {name} (on Debian or Ubuntu, `apt install {package}`), or set {setting} to its path"))
    }
}

/// A temporary folder, in which the tools see only file names of our own choosing.
pub(super) struct Workspace(TempDir);

impl Workspace {
    pub(super) fn new() -> Result<Self, LoadError> {
        signals::catch();
        tempfile::Builder::new()
            .prefix("esorun-")
            .tempdir()
            .map(Self)
            .map_err(|error| Self::trouble(&error))
    }

    /// Fails once Ctrl-C has been pressed, so that the work ends and the folder is removed.
    pub(super) fn poll(&self) -> Result<(), LoadError> {
        if signals::interrupt().is_raised() {
            Err(LoadError::caused_by(Cause::Usage, "interrupted"))
        } else {
            Ok(())
        }
    }

    pub(super) fn trouble(error: &io::Error) -> LoadError {
        LoadError::caused_by(Cause::Usage, format!("cannot use a temporary folder: {error}"))
    }

    pub(super) fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub(super) fn command(&self, tool: Tool) -> Command {
        let mut command = Command::new(tool.program());
        command
            .current_dir(self.0.path())
            .stdin(Stdio::null())
            .stdout(Stdio::piped())
            .stderr(Stdio::piped());
        command
    }

    /// ffmpeg, logging in a form that can be parsed.
    pub(super) fn ffmpeg(&self) -> Command {
        let mut command = self.command(FFMPEG);
        command.env("AV_LOG_FORCE_NOCOLOR", "1").env_remove("FFREPORT");
        command.args(["-nostdin", "-hide_banner", "-nostats", "-loglevel", "repeat+level+info"]);
        command
    }
}

/// A line of ffmpeg's log: `[source @ address] [level] text`, where the source is optional.
pub(super) struct LogLine<'a> {
    pub(super) source: &'a str,
    pub(super) level: &'a str,
    pub(super) text: &'a str,
}

impl<'a> LogLine<'a> {
    pub(super) fn parse(mut line: &'a str) -> Self {
        let (mut source, mut level) = ("", "");
        while level.is_empty()
            && let Some((tag, rest)) = line.strip_prefix('[').and_then(|line| line.split_once("] "))
        {
            match tag.split_once(" @ ") {
                Some((name, _)) => source = name,
                None => level = tag,
            }
            line = rest;
        }
        Self { source, level, text: line.trim() }
    }

    pub(super) fn is_error(&self) -> bool {
        matches!(self.level, "error" | "fatal" | "panic")
    }
}
