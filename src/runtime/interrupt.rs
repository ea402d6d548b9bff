//! Stopping a run from outside it.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::{self, Receiver, RecvTimeoutError, Sender};
use std::thread;
use std::time::{Duration, Instant};

/// How often a wait looks at the flag.
const PATIENCE: Duration = Duration::from_millis(5);

/// A flag that stops a run, on any engine, when another thread raises it.
///
/// Clones share the flag, and it stays raised. A run's timeout raises it too.
#[derive(Clone, Debug, Default)]
pub struct Interrupt(pub(crate) Arc<AtomicBool>);

impl Interrupt {
    /// Asks the run to stop.
    pub fn raise(&self) {
        self.0.store(true, Ordering::Relaxed);
    }

    /// Whether the run has been asked to stop.
    #[inline]
    pub fn is_raised(&self) -> bool {
        self.0.load(Ordering::Relaxed)
    }

    /// Waits for a message, and gives up when the flag is raised or the sender is gone.
    pub(crate) fn wait_for<T>(&self, messages: &Receiver<T>) -> Option<T> {
        loop {
            match messages.recv_timeout(PATIENCE) {
                Ok(message) => return Some(message),
                Err(RecvTimeoutError::Timeout) if !self.is_raised() => {}
                Err(_) => return None,
            }
        }
    }
}

/// Raises an interrupt when its time is up, unless it is dropped first.
pub(super) struct Alarm {
    set_at: Instant,
    delay: Duration,
    _hang_up: Sender<()>,
}

impl Alarm {
    pub(super) fn set(delay: Duration, interrupt: Interrupt) -> Self {
        let set_at = Instant::now();
        let (hang_up, line) = mpsc::channel();
        thread::spawn(move || {
            if line.recv_timeout(delay) == Err(RecvTimeoutError::Timeout) {
                interrupt.raise();
            }
        });
        Self { set_at, delay, _hang_up: hang_up }
    }

    pub(super) fn has_rung(&self) -> bool {
        self.set_at.elapsed() >= self.delay
    }
}
