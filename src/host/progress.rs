//! A line on the terminal that shows how far long work has got.

use std::io::{self, IsTerminal, Write};
use std::sync::{Mutex, PoisonError};
use std::time::{Duration, Instant};

/// Work that ends sooner than this shows nothing.
const FIRST_DELAY: Duration = Duration::from_millis(300);
const INTERVAL: Duration = Duration::from_millis(80);

const ERASE_LINE: &str = "\r\x1b[K";

/// Does nothing unless stderr is a terminal. The line is erased when this is dropped.
pub(crate) struct Progress(Option<Mutex<Line>>);

struct Line {
    due: Instant,
    is_shown: bool,
}

impl Progress {
    pub(crate) fn new() -> Self {
        let line = Line { due: Instant::now() + FIRST_DELAY, is_shown: false };
        Self(io::stderr().is_terminal().then(|| Mutex::new(line)))
    }

    pub(crate) fn show(&self, text: impl FnOnce() -> String) {
        self.with_line(|line| {
            if Instant::now() >= line.due {
                *line = Line { due: Instant::now() + INTERVAL, is_shown: true };
                let _ = write!(io::stderr(), "{ERASE_LINE}{}", text());
            }
        });
    }

    /// Makes way for other output.
    pub(crate) fn erase(&self) {
        self.with_line(|line| {
            if std::mem::take(&mut line.is_shown) {
                let _ = io::stderr().write_all(ERASE_LINE.as_bytes());
            }
        });
    }

    fn with_line(&self, act: impl FnOnce(&mut Line)) {
        if let Some(line) = &self.0 {
            act(&mut line.lock().unwrap_or_else(PoisonError::into_inner));
        }
    }
}

impl Drop for Progress {
    fn drop(&mut self) {
        self.erase();
    }
}
