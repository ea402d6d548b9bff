//! The VM's loop.

use super::store::{at, evaluate};
use super::{Action, Entry, Op, Other, Store, Vm, skip};
use crate::tape::cell::{Cell, Width};
use crate::tape::driver::Code;
use crate::tape::machine::{CellMachine, UNBOUND, read_into};
use crate::tape::memory::MARGIN;
use crate::{Interrupt, Runtime, Stop, platform};

impl<C: Cell> Code<C> for Vm<'_, C> {
    fn run(
        &mut self,
        entry: usize,
        machine: &mut CellMachine<C>,
        runtime: &mut Runtime<'_>,
    ) -> Result<usize, Stop> {
        let (width, last, slot_base) =
            (machine.tape.width, machine.tape.last(), machine.slot_base());
        let cells = machine.tape.cells.as_mut_slice();
        let (mut from, mut head) = (self.entries[entry], machine.tape.head);
        let node = loop {
            let index;
            (index, head) = self.run_common(from, cells, head, width, runtime.interrupt());
            runtime.poll()?;
            from = Entry { op: index + 1, stores: 0, shift: 0 };
            let other = match self.ops[index as usize].action {
                Action::Other(other) => other,
                Action::Branch { node, .. } | Action::Scan { node, .. } => break node,
            };
            match other {
                Other::Guard { room, node } => {
                    if head < MARGIN + room.left as usize || head + room.right as usize > last {
                        break node;
                    }
                }
                Other::Write(cell) => runtime.write(&[cells[at(head, cell)].low_byte()])?,
                Other::Print(text) => runtime.write(text)?,
                Other::Read(cell) => {
                    read_into(&mut cells[at(head, cell)], machine.eof.as_ref(), width, runtime)?
                }
                Other::SkipTurns(turns) => skip::take(turns, cells, head, width),
                Other::Jump(target) => from.op = target,
                Other::HangIfNegative(value) => {
                    let counter = evaluate(value, cells, head, width);
                    check_countdown(cells, &counter, &mut self.copied, runtime)?
                }
                Other::Bind { slot, binding } => {
                    machine.slots[slot_base.wrapping_add(slot as usize)] = binding + 1
                }
                Other::Dispatch { slot } => {
                    match machine.slots[slot_base.wrapping_add(slot as usize)] {
                        UNBOUND => {}
                        bound => from.op = self.binding_targets[bound as usize - 1],
                    }
                }
                Other::Leave { node } => break node,
            }
        };
        machine.tape.head = head;
        Ok(node as usize)
    }
}

impl<C: Cell> Vm<'_, C> {
    /// Runs until an op's action is one of the others, or has to leave, or sees an interrupt.
    /// Returns that op's index, and the head.
    #[inline(never)]
    fn run_common(
        &self,
        from: Entry,
        cells: &mut [C],
        mut head: usize,
        width: Width,
        interrupt: &Interrupt,
    ) -> (u32, usize) {
        let (ops, interrupt) = (self.ops.as_slice(), &*interrupt.flag);
        let mut index = from.op as usize;
        let mut op = &ops[index];
        let mut stores = &op.stores[from.stores as usize..];
        head = at(head, -from.shift);
        loop {
            for store in stores {
                store.make(cells, head, width);
            }
            head = at(head, op.shift);
            match op.action {
                Action::Branch { if_zero, cell, reach, target, .. } => {
                    if target as usize == index && !if_zero && reach != 0 {
                        head = walk(op, reach, cells, head, width);
                    }
                    if !in_window(cells, at(head, reach)) {
                        break;
                    } else if cells[at(head, cell)].is_zero() != if_zero {
                        index += 1;
                    } else if platform::is_raised(interrupt) {
                        break;
                    } else {
                        index = target as usize;
                    }
                }
                Action::Scan { stride, reach, .. } => {
                    head = scan(cells, head, stride);
                    if !in_window(cells, at(head, reach)) {
                        break;
                    }
                    index += 1;
                }
                Action::Other(_) => break,
            }
            op = &ops[index];
            stores = &op.stores;
        }
        (index as u32, head)
    }
}

#[inline]
fn in_window<C>(cells: &[C], index: usize) -> bool {
    index.wrapping_sub(MARGIN) < cells.len() - 2 * MARGIN
}

/// Repeats an op that is a whole loop, until the head is on a zero or near an edge.
#[inline(never)]
fn walk<C: Cell>(
    op: &Op<'_, C>,
    reach: i32,
    cells: &mut [C],
    mut head: usize,
    width: Width,
) -> usize {
    let goes_on =
        |cells: &[C], head: usize| in_window(cells, at(head, reach)) && !cells[head].is_zero();
    if let [Store::Add(addition)] = &*op.stores {
        // The commonest body, copied so that its fields stay in registers.
        let (addition, shift) = (addition.clone(), op.shift);
        while goes_on(cells, head) {
            addition.make(cells, head, width);
            head = at(head, shift);
        }
    }
    while goes_on(cells, head) {
        for store in &op.stores {
            store.make(cells, head, width);
        }
        head = at(head, op.shift);
    }
    head
}

#[inline]
fn scan<C: Cell>(cells: &[C], mut head: usize, stride: i32) -> usize {
    loop {
        // Four tests to a turn take one jump back instead of four.
        for _ in 0..4 {
            if cells[head].is_zero() {
                return head;
            }
            head = at(head, stride);
        }
    }
}

/// Waits for an interrupt if the counter is heading away from zero, as its loop would have.
///
/// Solved loops are the only thing that makes unbounded cells grow quickly, so this is also where
/// their size is held to the memory limit.
#[inline(never)]
fn check_countdown<C: Cell>(
    cells: &[C],
    counter: &C,
    copied: &mut u64,
    runtime: &mut Runtime<'_>,
) -> Result<(), Stop> {
    if counter.is_negative() {
        return Err(runtime.wait_for_interruption());
    }
    *copied += counter.extra_bytes();
    if *copied > runtime.limits().max_memory / 16 + size_of_val(cells) as u64 {
        *copied = 0;
        runtime.limits().check_memory(cells.iter().map(C::extra_bytes).sum(), "the tape")?;
    }
    Ok(())
}
