//! Makes one block, by running its ops on a stack of operands and folding constants.
//!
//! An operation on two constants is folded unless it faults or needs much memory. So `99W` is 81,
//! and `2!W!W!W!W!W!W` is one new box for 2⁶⁴, but `10P` stays a division.

use super::{
    Block, Computation, End, INTEGER_TEMPORARIES, MAX_TEMPORARIES, Operand, Print, Side, Temporary,
};
use crate::langs::mawp::arithmetic;
use crate::langs::mawp::heap::{self, Heap};
use crate::langs::mawp::ir::{Binary, Op, Reading};
use crate::langs::mawp::value::{BOX_BYTES, Value};
use crate::langs::mawp::word::{self, Numbers};

/// A block ends once it has this many operands to commit.
const MAX_OUTPUTS: usize = 32;

/// The highest cost of an operation on big constants that is folded.
const MAX_FOLDED_BYTES: u64 = 1024;

pub(super) struct Builder<'a> {
    block: Block,
    literals: &'a Heap,
    /// For each temporary that has been used so far, the big constant that it holds.
    constants: Vec<Option<Value>>,
}

impl<'a> Builder<'a> {
    pub(super) fn new(pc: usize, literals: &'a Heap) -> Self {
        Self { block: Block { pc: pc as u32, ..Block::default() }, literals, constants: Vec::new() }
    }

    pub(super) fn has_room_for(&self, op: &Op) -> bool {
        let inputs = self.must_take(op) + usize::from(matches!(op, Op::Load(_)));
        let computes = matches!(op, Op::Binary(_) | Op::Length);
        let results = usize::from(computes && self.spent_temporary().is_none());
        let available = match self.literals.numbers {
            Numbers::Integers => INTEGER_TEMPORARIES,
            Numbers::Doubles => MAX_TEMPORARIES,
        };
        self.constants.len() + inputs + results <= available
            && self.block.outputs().count() < MAX_OUTPUTS
    }

    /// Whether on a short stack the op would take a value that this block has put on the other end.
    pub(super) fn could_meet_other_end(&self, op: &Op) -> bool {
        let other = if self.block.reverses { &self.block.top } else { &self.block.bottom };
        match op {
            Op::Raise => other.puts.is_empty() && !self.top().puts.is_empty(),
            _ => self.must_take(op) > 0 && !other.puts.is_empty(),
        }
    }

    /// Adds the op at `pc`, and returns the block's end if that op makes one.
    pub(super) fn add(&mut self, op: &Op, pc: usize, target: Option<u32>) -> Option<End> {
        self.block.end_pc = pc as u32;
        match *op {
            Op::Push(ref value) => self.push(Operand::Word(heap::literal(value, pc))),
            Op::Binary(operator) => {
                let (top, second) = (self.pop(), self.pop());
                let folded = self.fold(operator, second, top);
                let result = folded
                    .unwrap_or_else(|| self.compute(Computation::Binary(operator, second, top)));
                self.push(result);
            }
            Op::Drop => drop(self.pop()),
            Op::Duplicate => {
                let top = self.peek();
                self.push(top);
            }
            Op::Length => {
                let length = self.compute(Computation::Length(self.block.growth()));
                self.push(length);
            }
            Op::Reverse => self.reverse(),
            Op::Sink => {
                self.move_across();
                self.reverse();
            }
            Op::Raise => {
                self.reverse();
                self.move_across();
            }
            Op::Load(variable) => {
                let value = self.block.stored_in(variable).unwrap_or_else(|| self.load(variable));
                self.push(value);
            }
            Op::Store(variable) => {
                let value = self.pop();
                self.block.stores.retain(|&(stored, _)| stored != variable);
                self.block.stores.push((variable, value));
            }
            Op::PrintValue | Op::PrintCharacter => {
                let (operand, as_character) = (self.pop(), matches!(op, Op::PrintCharacter));
                self.block.prints.push(Print { operand, as_character, pc: pc as u32 });
            }
            Op::Pass => {}
            Op::JumpIfZero(_) | Op::JumpIfNonzero(_) | Op::SkipIfNonzero => {
                return Some(self.branch(matches!(op, Op::JumpIfZero(_)), target?));
            }
            Op::Read(reading) => {
                if matches!(reading, Reading::Character) {
                    self.note_growth(self.block.growth() + 1);
                }
                return Some(End::Read(reading));
            }
            Op::Halt => return Some(End::Step),
        }
        None
    }

    /// The block, less the big constants that were only steps on the way to others.
    pub(super) fn finish(mut self) -> Block {
        let mut is_read = [false; MAX_TEMPORARIES];
        let note = |is_read: &mut [bool], operand: Operand| {
            if let Operand::Temporary(temporary) = operand {
                is_read[usize::from(temporary)] = true;
            }
        };
        self.block.outputs().for_each(|operand| note(&mut is_read, operand));
        self.block.code.reverse();
        self.block.code.retain(|(result, computation)| {
            let is_needed = std::mem::take(&mut is_read[usize::from(*result)]);
            computation.operands().for_each(|operand| note(&mut is_read, operand));
            is_needed || !matches!(computation, Computation::Big(_))
        });
        self.block.code.reverse();
        for side in [&mut self.block.top, &mut self.block.bottom] {
            let pairs = side.puts.iter().zip(side.takes.iter().rev());
            side.unmoved =
                pairs.take_while(|(put, taken)| **put == Operand::Temporary(**taken)).count();
        }
        let Block { top, bottom, reverses, loads, stores, folded_bytes, .. } = &self.block;
        let uses_bottom = *reverses || !bottom.takes.is_empty() || !bottom.puts.is_empty();
        Block {
            needs: top.takes.len() + bottom.takes.len(),
            keeps_to_top: !uses_bottom
                && loads.is_empty()
                && stores.is_empty()
                && *folded_bytes == 0,
            temporaries: self.constants.len() as Temporary,
            ..self.block
        }
    }

    fn fold(&mut self, operator: Binary, second: Operand, top: Operand) -> Option<Operand> {
        if let (Operand::Word(second), Operand::Word(top)) = (second, top)
            && let Some(result) = arithmetic::on_words(operator, second, top, self.literals.numbers)
        {
            return Some(Operand::Word(result));
        }
        let (second, top) = (self.constant(second)?, self.constant(top)?);
        let cost = arithmetic::cost(operator, &second, &top).ok();
        let cost = cost.filter(|cost| cost.bytes <= MAX_FOLDED_BYTES)?;
        let result = arithmetic::on_values(operator, &second, &top);
        self.block.folded_bytes += cost.bytes + BOX_BYTES + result.bytes();
        Some(
            result
                .plain()
                .map_or_else(|| self.compute(Computation::Big(result.into())), Operand::Word),
        )
    }

    /// The operand's value, if it is a number that is known.
    fn constant(&self, operand: Operand) -> Option<Value> {
        match operand {
            Operand::Temporary(temporary) => self.constants[usize::from(temporary)].clone(),
            Operand::Word(word) => {
                word::is_plain(word).then(|| Value::of_plain(word, self.literals.numbers))
            }
        }
    }

    fn branch(&mut self, if_zero: bool, target: u32) -> End {
        match self.peek() {
            Operand::Temporary(tested) => End::Branch { tested, if_zero, target },
            Operand::Word(word) if self.literals.is_zero(word) == if_zero => End::Jump(target),
            Operand::Word(_) => End::Next,
        }
    }

    /// The end of the stack that is now its top.
    fn top(&self) -> &Side {
        if self.block.reverses { &self.block.bottom } else { &self.block.top }
    }

    fn top_mut(&mut self) -> &mut Side {
        if self.block.reverses { &mut self.block.bottom } else { &mut self.block.top }
    }

    /// The most values that the op takes from the real stack.
    fn must_take(&self, op: &Op) -> usize {
        match op {
            Op::Raise => 1,
            _ => op.needs().saturating_sub(self.top().puts.len()),
        }
    }

    fn reverse(&mut self) {
        self.block.reverses ^= true;
    }

    /// Moves the top value to the other end, which becomes the top.
    fn move_across(&mut self) {
        let value = self.pop();
        self.reverse();
        self.push(value);
    }

    fn push(&mut self, operand: Operand) {
        self.top_mut().puts.push(operand);
        self.note_growth(self.block.growth());
    }

    fn note_growth(&mut self, growth: i32) {
        self.block.peak = self.block.peak.max(growth.max(0) as usize);
    }

    fn pop(&mut self) -> Operand {
        self.top_mut().puts.pop().unwrap_or_else(|| {
            let temporary = self.new_temporary();
            self.top_mut().takes.push(temporary);
            Operand::Temporary(temporary)
        })
    }

    fn peek(&mut self) -> Operand {
        let top = self.pop();
        self.push(top);
        top
    }

    fn load(&mut self, variable: u8) -> Operand {
        let loaded = self.block.loads.iter().find(|&&(loaded, _)| loaded == variable).copied();
        Operand::Temporary(loaded.map(|(_, temporary)| temporary).unwrap_or_else(|| {
            let temporary = self.new_temporary();
            self.block.loads.push((variable, temporary));
            temporary
        }))
    }

    fn compute(&mut self, computation: Computation) -> Operand {
        let temporary = self.spent_temporary().unwrap_or_else(|| self.new_temporary());
        self.constants[usize::from(temporary)] = match &computation {
            Computation::Big(value) => Some((**value).clone()),
            _ => None,
        };
        self.block.code.push((temporary, computation));
        Operand::Temporary(temporary)
    }

    /// A temporary that holds a result which nothing will use again.
    fn spent_temporary(&self) -> Option<Temporary> {
        (0..self.constants.len() as Temporary).find(|&temporary| {
            !self.block.is_input(temporary)
                && self.block.outputs().all(|output| output != Operand::Temporary(temporary))
        })
    }

    fn new_temporary(&mut self) -> Temporary {
        self.constants.push(None);
        self.constants.len() as Temporary - 1
    }
}
