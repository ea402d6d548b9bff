//! Writing a program's output.

use std::io::Write;

use super::{Runtime, Stop};

const BUFFER_BYTES: usize = 32 << 10;

pub(super) struct Output<'a> {
    writer: Box<dyn Write + 'a>,
    buffer: Vec<u8>,
    /// How many more bytes the program may write.
    allowance: u64,
    /// The buffer is flushed once it holds this many bytes.
    flush_at: usize,
    flushes_lines: bool,
}

impl<'a> Output<'a> {
    pub(super) fn new(writer: Box<dyn Write + 'a>, max_output: Option<u64>) -> Self {
        let allowance = max_output.unwrap_or(u64::MAX);
        Self { writer, buffer: Vec::new(), allowance, flush_at: BUFFER_BYTES, flushes_lines: false }
    }
}

impl Runtime<'_> {
    /// Flushes at the end of every line too, as suits a terminal.
    #[must_use]
    pub fn flushing_lines(mut self) -> Self {
        self.output.flushes_lines = true;
        self
    }

    /// Flushes after every write, for a writer that shows the output as it comes.
    #[must_use]
    pub(crate) fn flushing_always(mut self) -> Self {
        self.output.flush_at = 1;
        self
    }

    /// Writes as much of `bytes` as the output limit allows, and fails if that is not all.
    #[inline]
    pub fn write(&mut self, bytes: &[u8]) -> Result<(), Stop> {
        let output = &mut self.output;
        if bytes.len() as u64 > output.allowance || bytes.len() > BUFFER_BYTES {
            return self.write_unbuffered(bytes);
        }
        output.allowance -= bytes.len() as u64;
        output.buffer.extend_from_slice(bytes);
        if output.buffer.len() >= output.flush_at
            || (output.flushes_lines && bytes.contains(&b'\n'))
        {
            return self.flush();
        }
        Ok(())
    }

    /// Hands everything written so far to the writer.
    pub fn flush(&mut self) -> Result<(), Stop> {
        let Output { writer, buffer, .. } = &mut self.output;
        if buffer.is_empty() {
            return Ok(());
        }
        let result = writer.write_all(buffer).and_then(|()| writer.flush());
        buffer.clear();
        result.map_err(Stop::Output)
    }

    #[cold]
    fn write_unbuffered(&mut self, bytes: &[u8]) -> Result<(), Stop> {
        let allowed = (bytes.len() as u64).min(self.output.allowance) as usize;
        self.output.allowance -= allowed as u64;
        for piece in bytes[..allowed].chunks(BUFFER_BYTES) {
            self.output.buffer.extend_from_slice(piece);
            self.flush()?;
            self.poll()?;
        }
        if allowed < bytes.len() { Err(self.limits.out_of_output()) } else { Ok(()) }
    }
}
