//! Watches over a process, so that whatever it does, it fails alone and leaves nothing running.

use std::io;
use std::process::{Child, Command, Stdio};
use std::thread;
use std::time::{Duration, Instant};

use super::pipes::{Pipes, Stream};
use crate::host::signals;

const MAX_STDERR: usize = 1 << 20;

const POLL_INTERVAL: Duration = Duration::from_millis(20);

/// How long a process has to write its last output, once it has ended or been asked to.
const GRACE: Duration = Duration::from_millis(500);

/// How long to wait for output that is already written. A busy machine may be slow to pass it on, and
/// only a child that has escaped being killed makes the wait run out.
const MAX_DRAIN: Duration = Duration::from_secs(3);

pub(super) struct Finished {
    /// One byte more than was allowed, if the process flooded.
    pub(super) stdout: Vec<u8>,
    pub(super) stderr: Vec<u8>,
    pub(super) exit: Exit,
}

pub(super) enum Exit {
    Status(i32),
    Signal,
    OutOfTime,
    Flooded,
}

/// A running process. Dropping it kills the process and all that it started.
pub(super) struct Process {
    child: Child,
    pipes: Pipes,
    stdout: Vec<u8>,
    stderr: Vec<u8>,
    max_stdout: usize,
}

impl Process {
    pub(super) fn start(command: &mut Command, max_stdout: usize) -> io::Result<Self> {
        #[cfg(unix)]
        std::os::unix::process::CommandExt::process_group(command, 0);
        let mut child = command.stdout(Stdio::piped()).stderr(Stdio::piped()).spawn()?;
        let pipes = Pipes::of(&mut child).inspect_err(|_| kill_all(&mut child))?;
        Ok(Self { child, pipes, stdout: Vec::new(), stderr: Vec::new(), max_stdout })
    }

    /// Waits for the end, and brings it about on a flood, on Ctrl-C, or after `time`.
    pub(super) fn finish(mut self, time: Duration) -> io::Result<Finished> {
        let must_stop = |it: &Self| it.has_flooded() || signals::interrupt().is_raised();
        let status = self.wait(time, must_stop)?;
        if status.is_none() {
            ask_to_stop(&self.child);
            self.wait(GRACE, |_| false)?;
        } else {
            // Its children may still have its pipes, and something to write.
            self.drain(GRACE);
        }
        kill_all(&mut self.child);
        self.drain(MAX_DRAIN);
        let exit = match status {
            _ if self.has_flooded() => Exit::Flooded,
            Some(status) => status.code().map_or(Exit::Signal, Exit::Status),
            None => Exit::OutOfTime,
        };
        let [stdout, stderr] = [&mut self.stdout, &mut self.stderr].map(std::mem::take);
        Ok(Finished { stdout, stderr, exit })
    }

    fn wait(
        &mut self,
        time: Duration,
        gives_up: impl Fn(&Self) -> bool,
    ) -> io::Result<Option<std::process::ExitStatus>> {
        let (started, mut pause) = (Instant::now(), Duration::from_micros(20));
        loop {
            let is_open = self.receive();
            let status = self.child.try_wait()?;
            if status.is_some() || started.elapsed() >= time || gives_up(self) {
                return Ok(status);
            }
            // A process that has closed its pipes is nearly always about to end.
            if !is_open {
                thread::sleep(pause);
                pause = POLL_INTERVAL.min(pause * 2);
            }
        }
    }

    fn drain(&mut self, time: Duration) {
        let started = Instant::now();
        while self.receive() && started.elapsed() < time {}
    }

    /// Waits a little for output. Returns whether there may be more.
    fn receive(&mut self) -> bool {
        self.pipes.receive(POLL_INTERVAL, |stream, bytes| {
            let (kept, limit) = match stream {
                Stream::Stdout => (&mut self.stdout, self.max_stdout + 1),
                Stream::Stderr => (&mut self.stderr, MAX_STDERR),
            };
            kept.extend(&bytes[..bytes.len().min(limit - kept.len())]);
        })
    }

    fn has_flooded(&self) -> bool {
        self.stdout.len() > self.max_stdout
    }
}

impl Drop for Process {
    fn drop(&mut self) {
        if let Ok(None) = self.child.try_wait() {
            kill_all(&mut self.child);
            let _ = self.child.wait();
        }
    }
}

// Signalling fails only if there is nobody left to signal.

#[cfg(unix)]
fn ask_to_stop(child: &Child) {
    use rustix::process::{Pid, Signal, kill_process_group};
    let _ = kill_process_group(Pid::from_child(child), Signal::TERM);
}

#[cfg(unix)]
fn kill_all(child: &mut Child) {
    use rustix::process::{Pid, Signal, kill_process_group};
    let _ = kill_process_group(Pid::from_child(child), Signal::KILL);
    let _ = child.kill();
}

/// Windows has no way to ask, and finds a process's children only while it lives.
#[cfg(not(unix))]
fn ask_to_stop(child: &Child) {
    let _ = Command::new("taskkill").args(["/T", "/F", "/PID", &child.id().to_string()]).output();
}

#[cfg(not(unix))]
fn kill_all(child: &mut Child) {
    let _ = child.kill();
}
