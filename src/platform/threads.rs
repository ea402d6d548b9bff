//! The platform where there is an operating system.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::{self, Receiver, RecvTimeoutError, Sender};
use std::thread;
use std::time::Duration;
pub(crate) use std::time::Instant;

/// How often a wait looks at the flag.
const POLL_INTERVAL: Duration = Duration::from_millis(5);

pub(crate) struct Alarm {
    _hang_up: Sender<()>,
}

impl Alarm {
    pub(crate) fn set(delay: Duration, flag: Arc<AtomicBool>) -> Self {
        let (hang_up, line) = mpsc::channel();
        thread::spawn(move || {
            if line.recv_timeout(delay) == Err(RecvTimeoutError::Timeout) {
                flag.store(true, Ordering::Relaxed);
            }
        });
        Self { _hang_up: hang_up }
    }
}

#[inline]
pub(crate) fn is_raised(flag: &AtomicBool) -> bool {
    flag.load(Ordering::Relaxed)
}

pub(crate) fn wait_until_raised(flag: &AtomicBool) {
    while !is_raised(flag) {
        thread::sleep(POLL_INTERVAL);
    }
}

pub(crate) fn abandonable<T: Send + 'static>(
    work: impl FnOnce() -> T + Send + 'static,
    flag: &AtomicBool,
) -> Option<T> {
    let (sender, result) = mpsc::channel();
    thread::spawn(move || sender.send(work()).is_ok());
    receive(&result, flag)
}

/// Waits for a message, and gives up when the flag is raised or the sender is gone.
pub(crate) fn receive<T>(messages: &Receiver<T>, flag: &AtomicBool) -> Option<T> {
    loop {
        match messages.recv_timeout(POLL_INTERVAL) {
            Ok(message) => return Some(message),
            Err(RecvTimeoutError::Timeout) if !is_raised(flag) => {}
            Err(_) => return None,
        }
    }
}
