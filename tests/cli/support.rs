use std::fs;
use std::io::{Seek, Write};
use std::path::{Path, PathBuf};
use std::process::{Child, Command, Stdio};

use tempfile::TempDir;

pub const ESORUN: &str = env!("CARGO_BIN_EXE_esorun");
pub const MWOT: &str = env!("CARGO_BIN_EXE_mwot");

pub fn project(path: &str) -> PathBuf {
    // Under Wine this adds the drive, which is not the sandbox's.
    std::path::absolute(Path::new(env!("CARGO_MANIFEST_DIR")).join(path)).unwrap()
}

/// A folder to run commands in, with a copy of the examples.
pub struct Sandbox(TempDir);

pub struct Ran {
    pub bytes: Vec<u8>,
    pub stdout: String,
    pub stderr: String,
    pub status: i32,
}

/// Runs esorun with a line of arguments, quoted as for a shell.
pub fn esorun(line: &str) -> Ran {
    Sandbox::new().esorun(line)
}

impl Sandbox {
    pub fn new() -> Self {
        let sandbox = Self(TempDir::new().unwrap());
        for entry in walkdir::WalkDir::new(project("examples"))
            .into_iter()
            .flatten()
            .filter(|entry| entry.path().is_file())
        {
            sandbox.write(
                entry.path().strip_prefix(project("")).unwrap(),
                fs::read(entry.path()).unwrap(),
            );
        }
        sandbox
    }

    pub fn path(&self, name: impl AsRef<Path>) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn write(&self, name: impl AsRef<Path>, bytes: impl AsRef<[u8]>) -> &Self {
        let path = self.path(name);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(path, bytes).unwrap();
        self
    }

    pub fn read(&self, name: impl AsRef<Path>) -> Vec<u8> {
        fs::read(self.path(name)).unwrap()
    }

    pub fn text(&self, name: &str) -> String {
        String::from_utf8(self.read(name)).unwrap()
    }

    pub fn command(&self, program: &str, line: &str) -> Command {
        let binaries = Path::new(ESORUN).parent().unwrap().to_owned();
        let path = std::env::var_os("PATH").unwrap();
        let path = std::env::join_paths([binaries].into_iter().chain(std::env::split_paths(&path)))
            .unwrap();
        let mut command = Command::new(program);
        command.args(shlex::split(line).unwrap()).current_dir(self.0.path()).env("PATH", path);
        command.env_remove("CLICOLOR_FORCE").stdin(Stdio::null());
        command
    }

    pub fn esorun(&self, line: &str) -> Ran {
        finish(&mut self.command(ESORUN, line))
    }

    pub fn piping(&self, program: &str, line: &str, stdin: &[u8]) -> Ran {
        let mut file = tempfile::tempfile().unwrap();
        file.write_all(stdin).unwrap();
        file.rewind().unwrap();
        finish(self.command(program, line).stdin(file))
    }

    pub fn shell(&self, script: &str) -> Ran {
        finish(self.command("sh", "-c").arg(script))
    }

    /// Starts esorun with pipes for all three streams.
    pub fn spawn(&self, line: &str) -> Child {
        self.command(ESORUN, line)
            .stdin(Stdio::piped())
            .stdout(Stdio::piped())
            .stderr(Stdio::piped())
            .spawn()
            .unwrap()
    }
}

pub fn finish(command: &mut Command) -> Ran {
    let output = command.output().unwrap();
    let text = |bytes: &[u8]| String::from_utf8_lossy(bytes).into_owned();
    Ran {
        stdout: text(&output.stdout),
        stderr: text(&output.stderr),
        bytes: output.stdout,
        status: output.status.code().unwrap_or(-1),
    }
}

impl Ran {
    /// Checks that it succeeded in silence, and returns its output.
    #[track_caller]
    pub fn ok(self) -> Vec<u8> {
        assert_eq!((self.status, self.stderr.as_str()), (0, ""), "{}", self.stdout);
        self.bytes
    }

    #[track_caller]
    pub fn prints(self, expected: &str) {
        assert_eq!(String::from_utf8_lossy(&self.ok()), expected);
    }

    #[track_caller]
    pub fn ends(self, status: i32, stdout: &str, in_stderr: &str) {
        assert_eq!((self.status, self.stdout.as_str()), (status, stdout), "{}", self.stderr);
        assert!(self.stderr.contains(in_stderr), "{in_stderr:?} is not in:\n{}", self.stderr);
    }

    /// Everything about it, for a snapshot.
    pub fn transcript(&self) -> String {
        format!("status {}\n--- stdout\n{}\n--- stderr\n{}", self.status, self.stdout, self.stderr)
    }
}
