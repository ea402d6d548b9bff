//! The VM's dispatch loop.

use super::{Op, Vm};
use crate::tape::cell::{Cell, Width};
use crate::tape::driver::Code;
use crate::tape::machine::{CellMachine, UNBOUND, read_into};
use crate::tape::memory::MARGIN;
use crate::tape::plan::Polynomial;
use crate::{Runtime, Stop};

impl<C: Cell> Code<C> for Vm<'_, C> {
    fn run(
        &mut self,
        entry: usize,
        machine: &mut CellMachine<C>,
        runtime: &mut Runtime<'_>,
    ) -> Result<usize, Stop> {
        let (start, pending_shift) = self.entries[entry];
        let (width, last, slot_base) =
            (machine.tape.width, machine.tape.last(), machine.slot_base());
        let (ops, cells) = (self.ops.as_slice(), machine.tape.cells.as_mut_slice());
        let mut head = at(machine.tape.head, -pending_shift);
        let mut next = start as usize;
        let node = loop {
            let op = &ops[next];
            next += 1;
            match *op {
                Op::Set { cell, ref value } => cells[at(head, cell)] = value.clone(),
                Op::Add { cell, ref amount } => add(&mut cells[at(head, cell)], amount, width),
                Op::AddTimes { to, from, ref factor } => {
                    let amount = cells[at(head, from)].times(factor, width);
                    add(&mut cells[at(head, to)], &amount, width);
                }
                Op::Drain { to, from, ref factor } => {
                    let amount = std::mem::take(&mut cells[at(head, from)]).times(factor, width);
                    add(&mut cells[at(head, to)], &amount, width);
                }
                Op::SetTimes { to, from, ref factor, ref constant } => {
                    cells[at(head, to)] =
                        cells[at(head, from)].times(factor, width).plus(constant, width);
                }
                Op::Assign(index) => {
                    let assignment = self.assignments[index as usize];
                    cells[at(head, assignment.cell)] =
                        evaluate(&assignment.value, cells, head, width);
                }
                Op::Write(cell) => runtime.write(&[cells[at(head, cell)].low_byte()])?,
                Op::Print(index) => runtime.write(self.texts[index as usize])?,
                Op::Read(cell) => {
                    read_into(&mut cells[at(head, cell)], machine.eof.as_ref(), width, runtime)?
                }
                Op::Shift(distance) => head = at(head, distance),
                Op::Scan { shift, stride, node } => {
                    head = at(head, shift);
                    while !cells[head].is_zero() {
                        head = at(head, stride);
                    }
                    if if stride < 0 {
                        head < MARGIN + self.clearance
                    } else {
                        head + self.clearance > last
                    } {
                        break node;
                    }
                }
                Op::Guard { shift, room, node } => {
                    head = at(head, shift);
                    if head < MARGIN + room.left as usize || head + room.right as usize > last {
                        break node;
                    }
                }
                Op::JumpIfZero { shift, cell, target } => {
                    head = at(head, shift);
                    if cells[at(head, cell)].is_zero() {
                        runtime.poll()?;
                        next = target as usize;
                    }
                }
                Op::JumpIfNonzero { shift, cell, target } => {
                    head = at(head, shift);
                    if !cells[at(head, cell)].is_zero() {
                        runtime.poll()?;
                        next = target as usize;
                    }
                }
                Op::Roam { shift, reach, target, node } => {
                    head = at(head, shift);
                    if !(MARGIN..=last).contains(&at(head, reach)) {
                        break node;
                    }
                    if !cells[head].is_zero() {
                        runtime.poll()?;
                        next = target as usize;
                    }
                }
                Op::Jump(target) => {
                    runtime.poll()?;
                    next = target as usize;
                }
                Op::Countdown { cell, rising } => {
                    check_countdown(cells, at(head, cell), rising, &mut self.copied, runtime)?;
                }
                Op::Bind { slot, binding } => {
                    machine.slots[slot_base.wrapping_add(slot as usize)] = binding + 1
                }
                Op::Dispatch { slot } => {
                    let bound = machine.slots[slot_base.wrapping_add(slot as usize)];
                    if bound != UNBOUND {
                        runtime.poll()?;
                        next = self.binding_targets[bound as usize - 1] as usize;
                    }
                }
                Op::Leave { node } => break node,
            }
        };
        machine.tape.head = head;
        Ok(node as usize)
    }
}

#[inline]
fn at(head: usize, offset: i32) -> usize {
    head.wrapping_add_signed(offset as isize)
}

#[inline]
fn add<C: Cell>(cell: &mut C, amount: &C, width: Width) {
    *cell = cell.plus(amount, width);
}

#[inline(never)]
fn evaluate<C: Cell>(value: &Polynomial, cells: &[C], head: usize, width: Width) -> C {
    value.terms.iter().fold(C::from_small(value.constant, width), |sum, term| {
        let factors = term.cells().iter().map(|&cell| &cells[at(head, cell)]);
        sum.plus(
            &factors.fold(C::from_small(term.factor, width), |product, cell| {
                product.times(cell, width)
            }),
            width,
        )
    })
}

/// Waits for an interrupt if the counter is heading away from zero, as its loop would have.
///
/// Solved loops are the only thing that makes unbounded cells grow quickly, so this is also where
/// their size is held to the memory limit.
#[inline(never)]
fn check_countdown<C: Cell>(
    cells: &[C],
    counter: usize,
    rising: bool,
    copied: &mut u64,
    runtime: &mut Runtime<'_>,
) -> Result<(), Stop> {
    let counter = &cells[counter];
    if !counter.is_zero() && counter.is_negative() != rising {
        return Err(runtime.wait_for_interruption());
    }
    *copied += counter.extra_bytes();
    if *copied > runtime.limits().max_memory / 16 + size_of_val(cells) as u64 {
        *copied = 0;
        runtime.limits().check_memory(cells.iter().map(C::extra_bytes).sum(), "the tape")?;
    }
    Ok(())
}
