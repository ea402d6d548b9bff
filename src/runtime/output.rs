//! Writing a program's output.

use std::io::Write;

use super::{Runtime, Stop};

const BUFFER_BYTES: usize = 32 << 10;

pub(super) struct Output<'a> {
    writer: Box<dyn Write + 'a>,
    buffer: Vec<u8>,
    /// How many more bytes the writer may be given.
    allowance: u64,
    flushing: Flushing,
    /// The buffer can grow to this length with no flush due and no limit reached, so most writes
    /// make one comparison.
    unchecked_length: usize,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Flushing {
    WhenFull,
    AtLineEnds,
    Always,
}

impl<'a> Output<'a> {
    pub(super) fn new(writer: Box<dyn Write + 'a>, max_output: Option<u64>) -> Self {
        let (allowance, flushing) = (max_output.unwrap_or(u64::MAX), Flushing::WhenFull);
        Self { writer, buffer: Vec::new(), allowance, flushing, unchecked_length: 0 }
    }
}

impl Runtime<'_> {
    /// Flushes at the end of every line too, as suits a terminal.
    #[must_use]
    pub fn flushing_lines(self) -> Self {
        self.flushing(Flushing::AtLineEnds)
    }

    /// Flushes after every write, for a writer that shows the output as it comes.
    #[must_use]
    pub(crate) fn flushing_always(self) -> Self {
        self.flushing(Flushing::Always)
    }

    /// Writes as much of `bytes` as the output limit allows, and fails if that is not all.
    #[inline(always)]
    pub fn write(&mut self, bytes: &[u8]) -> Result<(), Stop> {
        let Output { buffer, unchecked_length, .. } = &mut self.output;
        match bytes {
            _ if buffer.len() + bytes.len() > *unchecked_length => {
                return self.write_checked(bytes);
            }
            &[byte] => buffer.push(byte),
            _ => buffer.extend_from_slice(bytes),
        }
        Ok(())
    }

    /// Writes a character as UTF-8.
    #[inline(always)]
    pub(crate) fn write_character(&mut self, character: char) -> Result<(), Stop> {
        match u8::try_from(character) {
            Ok(ascii @ ..0x80) => self.write(&[ascii]),
            _ => self.write(character.encode_utf8(&mut [0; 4]).as_bytes()),
        }
    }

    /// Writes an integer in decimal.
    pub(crate) fn write_integer(&mut self, integer: i64) -> Result<(), Stop> {
        self.write(itoa::Buffer::new().format(integer).as_bytes())
    }

    /// How many bytes a write can take at once, with no chance of failing.
    #[cfg(native_code)]
    #[inline]
    pub(crate) fn unchecked_room(&self) -> usize {
        self.output.unchecked_length.saturating_sub(self.output.buffer.len())
    }

    /// Hands everything written so far to the writer.
    pub fn flush(&mut self) -> Result<(), Stop> {
        let Output { writer, buffer, allowance, unchecked_length, .. } = &mut self.output;
        if buffer.is_empty() {
            return Ok(());
        }
        let result = writer.write_all(buffer).and_then(|()| writer.flush());
        (*allowance, *unchecked_length) = (*allowance - buffer.len() as u64, 0);
        buffer.clear();
        result.map_err(Stop::Output)
    }

    fn flushing(mut self, flushing: Flushing) -> Self {
        (self.output.flushing, self.output.unchecked_length) = (flushing, 0);
        self
    }

    #[cold]
    fn write_checked(&mut self, bytes: &[u8]) -> Result<(), Stop> {
        let allowed = (bytes.len() as u64)
            .min(self.output.allowance - self.output.buffer.len() as u64)
            as usize;
        for (index, piece) in bytes[..allowed].chunks(BUFFER_BYTES).enumerate() {
            if index > 0 {
                self.poll()?;
            }
            self.output.buffer.extend_from_slice(piece);
            let is_due = match self.output.flushing {
                Flushing::WhenFull => false,
                Flushing::AtLineEnds => piece.contains(&b'\n'),
                Flushing::Always => true,
            };
            if is_due || self.output.buffer.len() >= BUFFER_BYTES {
                self.flush()?;
            }
        }
        if allowed < bytes.len() {
            self.flush()?;
            return Err(self.limits.out_of_output());
        }
        if self.output.flushing == Flushing::WhenFull {
            self.output.unchecked_length = self.output.allowance.min(BUFFER_BYTES as u64) as usize;
        }
        Ok(())
    }
}
