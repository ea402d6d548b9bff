//! Writing a program's output.

use std::io::Write;
use std::mem;

use super::{Runtime, Stop};

const BUFFER_BYTES: usize = 32 << 10;

pub(super) struct Output<'a> {
    writer: Box<dyn Write + 'a>,
    /// Empty until the first write. Its first `filled` bytes are waiting for the writer.
    buffer: Vec<u8>,
    filled: usize,
    /// How many more bytes the writer may be given.
    allowance: u64,
    flushing: Flushing,
    /// The buffer can fill to this length with no flush due and no limit reached, so most writes
    /// need check for neither.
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
        Self { writer, buffer: Vec::new(), filled: 0, allowance, flushing, unchecked_length: 0 }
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
        match self.unchecked_room().get_mut(..bytes.len()) {
            Some([only]) => *only = bytes[0],
            Some(room) => room.copy_from_slice(bytes),
            None => return self.write_checked(bytes),
        }
        self.note_written(bytes.len());
        Ok(())
    }

    /// Writes a character as UTF-8.
    #[inline(always)]
    pub(crate) fn write_character(&mut self, character: char) -> Result<(), Stop> {
        let Some(room) = self.unchecked_room().first_chunk_mut::<4>() else {
            return self.write_checked(character.encode_utf8(&mut [0; 4]).as_bytes());
        };
        let length = character.encode_utf8(room).len();
        self.note_written(length);
        Ok(())
    }

    /// Writes an integer in decimal.
    pub(crate) fn write_integer(&mut self, integer: i64) -> Result<(), Stop> {
        self.write(itoa::Buffer::new().format(integer).as_bytes())
    }

    /// The part of the buffer that can be filled with no flush due and no limit reached.
    #[inline(always)]
    pub(crate) fn unchecked_room(&mut self) -> &mut [u8] {
        let Output { buffer, filled, unchecked_length, .. } = &mut self.output;
        buffer.get_mut(*filled..*unchecked_length).unwrap_or_default()
    }

    /// Takes the first `length` bytes of [`Self::unchecked_room`] as output.
    #[inline(always)]
    pub(crate) fn note_written(&mut self, length: usize) {
        self.output.filled += length;
    }

    /// Hands everything written so far to the writer.
    pub fn flush(&mut self) -> Result<(), Stop> {
        let Output { writer, buffer, filled, allowance, unchecked_length, .. } = &mut self.output;
        let waiting = &buffer[..mem::take(filled)];
        if waiting.is_empty() {
            return Ok(());
        }
        (*allowance, *unchecked_length) = (*allowance - waiting.len() as u64, 0);
        writer.write_all(waiting).and_then(|()| writer.flush()).map_err(Stop::Output)
    }

    fn flushing(mut self, flushing: Flushing) -> Self {
        (self.output.flushing, self.output.unchecked_length) = (flushing, 0);
        self
    }

    #[cold]
    fn write_checked(&mut self, bytes: &[u8]) -> Result<(), Stop> {
        self.output.buffer.resize(BUFFER_BYTES, 0);
        let left = self.output.allowance - self.output.filled as u64;
        let allowed = left.min(bytes.len() as u64) as usize;
        for (index, piece) in bytes[..allowed].chunks(BUFFER_BYTES).enumerate() {
            if index > 0 {
                self.poll()?;
            }
            if self.output.filled + piece.len() > BUFFER_BYTES {
                self.flush()?;
            }
            self.output.buffer[self.output.filled..][..piece.len()].copy_from_slice(piece);
            self.note_written(piece.len());
            let is_due = match self.output.flushing {
                Flushing::WhenFull => false,
                Flushing::AtLineEnds => piece.contains(&b'\n'),
                Flushing::Always => true,
            };
            if is_due {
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
