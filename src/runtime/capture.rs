//! A writer that can be emptied while a runtime holds it.

use std::cell::RefCell;
use std::io::{self, Write};

/// Keeps what is written through a reference to it.
#[derive(Default)]
pub(crate) struct Capture(RefCell<Vec<u8>>);

impl Capture {
    /// What has been written since the last time.
    pub(crate) fn take(&self) -> Vec<u8> {
        self.0.take()
    }
}

impl Write for &Capture {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.0.borrow_mut().write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}
