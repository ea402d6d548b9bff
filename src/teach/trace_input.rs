//! The readers that a traced program takes its input through.

use std::cell::RefCell;
use std::collections::VecDeque;
use std::io::{self, ErrorKind, Read, Write};

use crate::runtime::input::Terminal;

/// Shows the trace so far before waiting for input.
pub(super) struct FlushingFirst<'a, R, W> {
    pub(super) input: R,
    pub(super) output: &'a RefCell<W>,
}

impl<R: Read, W: Write> Read for FlushingFirst<'_, R, W> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        // If this fails, so does the next write, which reports it as the output's failure.
        let _ = self.output.borrow_mut().flush();
        self.input.read(buffer)
    }
}

/// What each read gave one run, until a second run has had it too. `None` is a Ctrl-D.
pub(super) type Reads = RefCell<VecDeque<Option<Vec<u8>>>>;

/// Adds what it reads to `reads`, if there are any to keep.
pub(super) struct Recorded<'a, R> {
    pub(super) input: R,
    pub(super) reads: Option<&'a Reads>,
}

impl<R: Read> Read for Recorded<'_, R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let result = self.input.read(buffer);
        let is_retried = result.as_ref().is_err_and(|error| error.kind() == ErrorKind::Interrupted);
        if let Some(reads) = self.reads.filter(|_| !is_retried) {
            // Any other error but Ctrl-D stops the first run, so the second never comes to it.
            reads
                .borrow_mut()
                .push_back(result.as_ref().ok().map(|&length| buffer[..length].into()));
        }
        result
    }
}

/// Gives each recorded read again, to a run that asks in the same way.
pub(super) struct Replayed<'a>(pub(super) &'a Reads);

impl Read for Replayed<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        match self.0.borrow_mut().pop_front().flatten() {
            Some(bytes) => bytes.as_slice().read(buffer),
            None => Terminal(io::empty()).read(buffer),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_replay_goes_on_past_ctrl_d() {
        let (reads, mut buffer) = (Reads::default(), [0]);
        Recorded { input: Terminal(io::empty()), reads: Some(&reads) }
            .read(&mut buffer)
            .unwrap_err();
        Recorded { input: &b"a"[..], reads: Some(&reads) }.read_exact(&mut buffer).unwrap();

        let mut runtime = crate::Runtime::new(Replayed(&reads), io::sink(), Default::default());
        assert_eq!([(); 2].map(|()| runtime.read_byte().unwrap()), [None, Some(b'a')]);
    }
}
