//! Where bits go: the interface, and the two spellings that are not words.

use std::io::{self, Write};

use crate::brainfuck::Instruction;
use crate::langs::mwot::{self, WORDS_PER_INSTRUCTION};

const FLUSH_AT: usize = 64 << 10;

/// A way of writing bits down.
pub(crate) trait Spelling {
    /// Appends up to 32 bits, the first of them lowest.
    fn spell(&mut self, bits: u64, count: u32, text: &mut Vec<u8>);

    /// Ends the text.
    fn finish(&mut self, text: &mut Vec<u8>) -> Remarks;
}

/// What turned out to be amiss with the bits.
#[derive(Debug, Default)]
pub(crate) struct Remarks {
    /// How many zeros were added to fill the last group.
    pub(crate) padding: u32,
    /// The first bracket with no partner, and which instruction it is, counting from 1.
    pub(crate) unmatched: Option<(Instruction, u64)>,
}

/// A spelling with somewhere to write.
pub(crate) struct Sink<'a> {
    spelling: Box<dyn Spelling>,
    text: Vec<u8>,
    output: &'a mut dyn Write,
}

impl<'a> Sink<'a> {
    pub(crate) fn new(spelling: Box<dyn Spelling>, output: &'a mut dyn Write) -> Self {
        Self { spelling, text: Vec::new(), output }
    }

    #[inline]
    pub(crate) fn push(&mut self, bits: u64, count: u32) -> io::Result<()> {
        self.spelling.spell(bits, count, &mut self.text);
        if self.text.len() >= FLUSH_AT {
            self.output.write_all(&self.text)?;
            self.text.clear();
        }
        Ok(())
    }

    pub(crate) fn push_byte(&mut self, byte: u8) -> io::Result<()> {
        self.push(byte.reverse_bits().into(), u8::BITS)
    }

    pub(crate) fn push_instruction(&mut self, instruction: Instruction) -> io::Result<()> {
        let bits = mwot::bits(instruction).reverse_bits() >> (u8::BITS - WORDS_PER_INSTRUCTION);
        self.push(bits.into(), WORDS_PER_INSTRUCTION)
    }

    pub(crate) fn finish(mut self) -> io::Result<Remarks> {
        let remarks = self.spelling.finish(&mut self.text);
        self.output.write_all(&self.text).map(|()| remarks)
    }
}

/// Bits that are waiting to fill a group of `SIZE`, the first lowest.
#[derive(Default)]
struct Groups<const SIZE: u32> {
    bits: u64,
    count: u32,
}

impl<const SIZE: u32> Groups<SIZE> {
    /// Adds bits, and calls `take` with each full group, its first bit now highest.
    #[inline]
    fn add(&mut self, bits: u64, count: u32, mut take: impl FnMut(u8)) {
        (self.bits, self.count) = (self.bits | bits << self.count, self.count + count);
        while self.count >= SIZE {
            take((self.bits as u8).reverse_bits() >> (u8::BITS - SIZE));
            (self.bits, self.count) = (self.bits >> SIZE, self.count - SIZE);
        }
    }

    fn missing(&self) -> u32 {
        (SIZE - self.count) % SIZE
    }
}

#[derive(Default)]
pub(crate) struct Bytes(Groups<{ u8::BITS }>);

impl Spelling for Bytes {
    fn spell(&mut self, bits: u64, count: u32, text: &mut Vec<u8>) {
        self.0.add(bits, count, |byte| text.push(byte));
    }

    fn finish(&mut self, text: &mut Vec<u8>) -> Remarks {
        let padding = self.0.missing();
        self.spell(0, padding, text);
        Remarks { padding, unmatched: None }
    }
}

/// Brainfuck on one line.
#[derive(Default)]
pub(crate) struct Brainfuck {
    groups: Groups<WORDS_PER_INSTRUCTION>,
    written: u64,
    depth: u64,
    outermost_open: u64,
    first_unopened: Option<u64>,
}

impl Spelling for Brainfuck {
    fn spell(&mut self, bits: u64, count: u32, text: &mut Vec<u8>) {
        self.groups.add(bits, count, |group| {
            let instruction = mwot::instruction(group);
            text.push(instruction.symbol());
            self.written += 1;
            match (instruction, self.depth) {
                (Instruction::Open, 0) => (self.depth, self.outermost_open) = (1, self.written),
                (Instruction::Open, _) => self.depth += 1,
                (Instruction::Close, 0) => {
                    self.first_unopened = self.first_unopened.or(Some(self.written))
                }
                (Instruction::Close, _) => self.depth -= 1,
                _ => {}
            }
        });
    }

    fn finish(&mut self, text: &mut Vec<u8>) -> Remarks {
        let padding = self.groups.missing();
        self.spell(0, padding, text);
        text.push(b'\n');
        let unclosed = (self.depth > 0).then_some((Instruction::Open, self.outermost_open));
        Remarks {
            padding,
            unmatched: self.first_unopened.map(|number| (Instruction::Close, number)).or(unclosed),
        }
    }
}
