//! Where bits come from: bytes, brainfuck or MWOT, read a piece at a time.

use std::io::{self, Read};

use super::sink::Sink;
use crate::Interrupt;
use crate::brainfuck::Instruction;
use crate::langs::mwot::words::Scanner;
use crate::source::encoding::{Decoder, Encoding, StrayByte};

const PIECE_BYTES: u64 = 64 << 10;

#[derive(Clone, Copy, Debug)]
pub(crate) enum Reading {
    Bytes,
    /// Text in any encoding, with a `#!` line ignored.
    Mwot(Option<Encoding>),
    Brainfuck(Option<Encoding>),
    /// Brainfuck as `mwot` reads it: bytes, in which only LF ends a `#!` line.
    RawBrainfuck {
        has_shebang: bool,
    },
}

impl Reading {
    pub(super) fn encoding(self) -> Option<Encoding> {
        match self {
            Self::Mwot(encoding) | Self::Brainfuck(encoding) => encoding,
            Self::Bytes | Self::RawBrainfuck { .. } => None,
        }
    }
}

#[derive(Debug)]
pub(crate) enum Error {
    Read(io::Error),
    Write(io::Error),
    Encoding(StrayByte),
}

/// Feeds all of `input` to `sink`.
pub(crate) fn read(
    mut input: impl Read,
    reading: Reading,
    sink: &mut Sink<'_>,
    interrupt: &Interrupt,
) -> Result<(), Error> {
    let (mut piece, mut text) = (Vec::new(), String::new());
    let (mut decoder, mut in_shebang, mut scanner) = (None, None, Scanner::default());
    loop {
        piece.clear();
        input.by_ref().take(PIECE_BYTES).read_to_end(&mut piece).map_err(Error::Read)?;
        if interrupt.is_raised() {
            return Err(Error::Read(io::ErrorKind::Interrupted.into()));
        }
        if let Reading::Mwot(encoding) | Reading::Brainfuck(encoding) = reading {
            let decoder = decoder.get_or_insert_with(|| Decoder::new(&piece, encoding));
            text.clear();
            decoder.feed(&piece, &mut text);
            if let (Some(stray), Reading::Mwot(_)) = (decoder.stray_byte, reading) {
                return Err(Error::Encoding(stray));
            }
        }
        let mut code_start = |bytes: &[u8], line_ends: &[u8]| {
            if !*in_shebang.get_or_insert(bytes.starts_with(b"#!")) {
                return 0;
            }
            let end = bytes.iter().position(|byte| line_ends.contains(byte));
            in_shebang = Some(end.is_none());
            end.unwrap_or(bytes.len())
        };
        match reading {
            Reading::Bytes => piece.iter().try_for_each(|&byte| sink.push_byte(byte)),
            Reading::Mwot(_) => {
                words(&text[code_start(text.as_bytes(), b"\r\n")..], &mut scanner, sink)
            }
            Reading::Brainfuck(_) => {
                symbols(&text.as_bytes()[code_start(text.as_bytes(), b"\r\n")..], sink)
            }
            Reading::RawBrainfuck { has_shebang: true } => {
                symbols(&piece[code_start(&piece, b"\n")..], sink)
            }
            Reading::RawBrainfuck { has_shebang: false } => symbols(&piece, sink),
        }
        .map_err(Error::Write)?;
        if piece.is_empty() {
            return scanner
                .finish()
                .map_or(Ok(()), |bit| sink.push(bit.into(), 1))
                .map_err(Error::Write);
        }
    }
}

fn words(text: &str, scanner: &mut Scanner, sink: &mut Sink<'_>) -> io::Result<()> {
    let mut result = Ok(());
    scanner.feed(text, |bits, count| {
        if result.is_ok() {
            result = sink.push(bits, count);
        }
    });
    result
}

fn symbols(bytes: &[u8], sink: &mut Sink<'_>) -> io::Result<()> {
    bytes
        .iter()
        .filter_map(|&byte| Instruction::from_symbol(byte))
        .try_for_each(|each| sink.push_instruction(each))
}
