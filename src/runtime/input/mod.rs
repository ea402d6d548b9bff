//! Reading a program's input.

use std::io::{BufRead, BufReader, ErrorKind, Read};

use super::{Runtime, Stop};

pub(super) struct Input<'a> {
    reader: BufReader<Box<dyn Read + 'a>>,
    consumed: u64,
    /// A terminal can give more after its end of input, but a program sees one end.
    ended: bool,
}

impl<'a> Input<'a> {
    pub(super) fn new(reader: Box<dyn Read + 'a>) -> Self {
        Self { reader: BufReader::with_capacity(64 << 10, reader), consumed: 0, ended: false }
    }

    fn consume(&mut self, length: usize) {
        self.reader.consume(length);
        self.consumed += length as u64;
    }
}

impl Runtime<'_> {
    /// The next byte of input, or `None` at its end.
    #[inline]
    pub fn read_byte(&mut self) -> Result<Option<u8>, Stop> {
        let byte = self.peek_byte()?;
        self.input.consume(usize::from(byte.is_some()));
        Ok(byte)
    }

    /// The next line without its LF or CRLF, or `None` if no byte is left.
    pub fn read_line(&mut self) -> Result<Option<Vec<u8>>, Stop> {
        let mut line = self.read_through(Some(b'\n'))?;
        if line.is_empty() {
            return Ok(None);
        }
        drop_line_end(&mut line);
        Ok(Some(line))
    }

    /// All the input that is left, less a final line end.
    pub(crate) fn read_rest(&mut self) -> Result<Vec<u8>, Stop> {
        let mut rest = self.read_through(None)?;
        drop_line_end(&mut rest);
        Ok(rest)
    }

    #[inline]
    pub(crate) fn peek_byte(&mut self) -> Result<Option<u8>, Stop> {
        Ok(self.available()?.first().copied())
    }

    pub(crate) fn bytes_read(&self) -> u64 {
        self.input.consumed
    }

    fn read_through(&mut self, last: Option<u8>) -> Result<Vec<u8>, Stop> {
        let mut bytes = Vec::new();
        loop {
            let available = self.available()?;
            let found = last.and_then(|last| memchr::memchr(last, available));
            let length = found.map_or(available.len(), |index| index + 1);
            bytes.extend_from_slice(&available[..length]);
            self.input.consume(length);
            self.limits.check_memory(bytes.len() as u64, "the input")?;
            if found.is_some() || length == 0 {
                return Ok(bytes);
            }
        }
    }

    /// The bytes that are ready, after waiting for some if there are none.
    #[inline]
    fn available(&mut self) -> Result<&[u8], Stop> {
        if self.input.reader.buffer().is_empty() && !self.input.ended {
            self.refill()?;
        }
        Ok(self.input.reader.buffer())
    }

    #[cold]
    fn refill(&mut self) -> Result<(), Stop> {
        self.flush()?;
        loop {
            let result = self.input.reader.fill_buf().map(<[u8]>::is_empty);
            self.poll()?;
            match result {
                Ok(ended) => {
                    self.input.ended = ended;
                    return Ok(());
                }
                Err(error) if error.kind() == ErrorKind::Interrupted => {}
                Err(error) => return Err(Stop::Input(error)),
            }
        }
    }
}

fn drop_line_end(line: &mut Vec<u8>) {
    if line.pop_if(|byte| *byte == b'\n').is_some() {
        line.pop_if(|byte| *byte == b'\r');
    }
}
