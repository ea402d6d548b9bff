//! The outside programs, and the folder that they work in.

use std::ffi::OsString;
use std::path::{self, Path, PathBuf};
use std::process::{Command, ExitStatus, Stdio};
use std::{env, io};

use tempfile::TempDir;

use crate::host::signals;
use crate::{Cause, LoadError};

/// The name of the video in a workspace. ffmpeg never sees the user's name for it.
pub(super) const VIDEO: &str = "video";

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

    /// Fails if a signal ended the tool, which says nothing about the video.
    pub(super) fn check_not_killed(self, status: ExitStatus) -> Result<(), LoadError> {
        #[cfg(unix)]
        let signal = std::os::unix::process::ExitStatusExt::signal(&status);
        #[cfg(not(unix))]
        let signal = None::<i32>;
        let cause = match (signal, status.code()) {
            (Some(signal), _) => format!("signal {signal}"),
            // A shell that ran the tool reports a signal so, and ffmpeg one that it caught.
            (None, Some(code @ (130 | 134 | 137 | 139 | 143))) => format!("signal {}", code - 128),
            (None, Some(255)) if self.name == FFMPEG.name => "a signal".to_owned(),
            _ => return Ok(()),
        };
        Err(LoadError::caused_by(Cause::Usage, format!("{} was killed by {cause}", self.name))
            .hint("it may have crashed, or been ended by the system for want of memory"))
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
        // The tool runs in another folder, where a relative path would mean something else.
        for setting in ["PATH", "TESSDATA_PREFIX"] {
            let Some(paths) = env::var_os(setting) else { continue };
            let paths = env::split_paths(&paths).map(|path| path::absolute(&path).unwrap_or(path));
            command.envs(env::join_paths(paths).map(|paths| (setting, paths)));
        }
        command
    }

    /// A word that nothing in a video could have known beforehand.
    pub(super) fn secret(&self) -> String {
        let name = self.0.path().file_name().unwrap_or_default().to_string_lossy();
        name.replace(|character: char| !character.is_ascii_alphanumeric(), "")
    }
}
