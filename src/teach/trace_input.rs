//! The readers that a traced program takes its input through.

use std::cell::RefCell;
use std::collections::VecDeque;
use std::io::{self, Read, Write};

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

/// What each read gave one run, until a second run has had it too. An empty one is an end of
/// input, which at a terminal need not be the last.
pub(super) type Reads = RefCell<VecDeque<Vec<u8>>>;

/// Adds what it reads to `reads`, if there are any to keep.
pub(super) struct Recorded<'a, R> {
    pub(super) input: R,
    pub(super) reads: Option<&'a Reads>,
}

impl<R: Read> Read for Recorded<'_, R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let length = self.input.read(buffer)?;
        if let Some(reads) = self.reads {
            reads.borrow_mut().push_back(buffer[..length].to_vec());
        }
        Ok(length)
    }
}

/// Gives each recorded read again, to a run that asks in the same way.
pub(super) struct Replayed<'a>(pub(super) &'a Reads);

impl Read for Replayed<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.0.borrow_mut().pop_front().unwrap_or_default().as_slice().read(buffer)
    }
}
