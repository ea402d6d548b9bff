//! The stack, which can be reversed and rotated in constant time.

use super::value::{BOXED, Numbers, Value};
use crate::runtime::limits::reserve;
use crate::{Limits, Stop};

/// A ring of machine words, which the faster engines work on directly.
#[derive(Clone)]
pub(super) struct Stack {
    /// Its length is a power of two.
    pub(super) words: Vec<u64>,
    /// The index of the top word.
    pub(super) top: usize,
    pub(super) length: usize,
    /// Which way is up: 1, or -1 wrapped.
    pub(super) direction: usize,
    pub(super) numbers: Numbers,
    /// The value for each word that is [`BOXED`]. Empty until there is one.
    boxes: Vec<Option<Value>>,
    heap_bytes: u64,
}

impl Stack {
    /// A stack that holds 1.
    pub(super) fn new(numbers: Numbers) -> Self {
        let mut words = vec![0; 64];
        words[0] = numbers.count(1).word();
        Self { words, top: 0, length: 1, direction: 1, numbers, boxes: Vec::new(), heap_bytes: 0 }
    }

    /// The index of the word this far below the top. A wrapped -1 is the place above it.
    #[inline]
    pub(super) fn index(&self, depth: usize) -> usize {
        self.top.wrapping_sub(depth.wrapping_mul(self.direction)) & (self.words.len() - 1)
    }

    pub(super) fn bytes(&self) -> u64 {
        (size_of_val(&*self.words) + size_of_val(&*self.boxes)) as u64 + self.heap_bytes
    }

    #[inline]
    pub(super) fn peek(&self, depth: usize) -> Value {
        let index = self.index(depth);
        match self.words[index] {
            BOXED => self.boxes[index].clone().unwrap_or(Value::Small(0)),
            word => self.numbers.value(word),
        }
    }

    /// Takes the top value from a stack that has one.
    #[inline]
    pub(super) fn pop(&mut self) -> Value {
        let value = self.peek(0);
        if self.words[self.top] == BOXED {
            self.boxes[self.top] = None;
            self.heap_bytes -= value.heap_bytes();
        }
        (self.top, self.length) = (self.index(1), self.length - 1);
        value
    }

    #[inline]
    pub(super) fn push(&mut self, value: Value, limits: &Limits) -> Result<(), Stop> {
        if self.length == self.words.len() {
            self.grow(limits)?;
        }
        let (index, word) = (self.index(usize::MAX), value.word());
        if word == BOXED {
            self.put_in_box(index, value, limits)?;
        }
        self.words[index] = word;
        (self.top, self.length) = (index, self.length + 1);
        Ok(())
    }

    #[inline]
    pub(super) fn reverse(&mut self) {
        self.top = self.index(self.length.wrapping_sub(1));
        self.direction = self.direction.wrapping_neg();
    }

    /// Moves the top value to the bottom of a stack that has one.
    #[inline]
    pub(super) fn sink(&mut self) {
        let (from, to) = (self.top, self.index(self.length));
        self.words[to] = self.words[from];
        if self.words[to] == BOXED {
            self.boxes.swap(from, to);
        }
        self.top = self.index(1);
    }

    /// Moves the bottom value to the top of a stack that has one.
    #[inline]
    pub(super) fn raise(&mut self) {
        self.reverse();
        self.sink();
        self.reverse();
    }

    fn put_in_box(&mut self, index: usize, value: Value, limits: &Limits) -> Result<(), Stop> {
        let new_boxes = (self.words.len() - self.boxes.len()) * size_of::<Option<Value>>();
        limits.check_memory(self.bytes() + new_boxes as u64 + value.heap_bytes(), "the stack")?;
        reserve(&mut self.boxes, self.words.len())?;
        self.boxes.resize(self.words.len(), None);
        self.heap_bytes += value.heap_bytes();
        self.boxes[index] = Some(value);
        Ok(())
    }

    /// Doubles a full ring, after turning it so that its seam is at the end of the vector.
    #[cold]
    fn grow(&mut self, limits: &Limits) -> Result<(), Stop> {
        limits.check_memory(2 * self.bytes() - self.heap_bytes, "the stack")?;
        let (words, boxes) = (2 * self.words.len(), 2 * self.boxes.len());
        reserve(&mut self.words, words)?;
        reserve(&mut self.boxes, boxes)?;
        let lowest = if self.direction == 1 { self.index(self.length - 1) } else { self.top };
        self.words.rotate_left(lowest);
        if boxes > 0 {
            self.boxes.rotate_left(lowest);
        }
        self.top = if self.direction == 1 { self.length - 1 } else { 0 };
        self.words.resize(words, 0);
        self.boxes.resize(boxes, None);
        Ok(())
    }
}
