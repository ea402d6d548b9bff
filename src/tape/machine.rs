//! The stepping machine: the definition of what each op does.

use std::sync::Arc;

use super::cell::{Cell, Width};
use super::memory::{Blocked, Tape};
use super::{Op, Program, Routine};
use crate::diagnostic::wording::quoted;
use crate::{Diagnostic, Limits, Machine, Panel, Runtime, Span, Stop, Value};

const DEEPEST_CALL: usize = 10_000;

/// What an unbound slot holds. A bound one holds its binding's index plus one.
pub(super) const UNBOUND: u32 = 0;

#[derive(Clone)]
pub(super) struct CellMachine<C> {
    pub(super) program: Arc<Program>,
    pub(super) tape: Tape<C>,
    /// The index of the next op, which is a `Return` only once the program has halted.
    pub(super) pc: usize,
    pub(super) eof: Option<C>,
    /// The slots of every routine under way, the current one's last.
    pub(super) slots: Vec<u32>,
    routine: u32,
    callers: Vec<Caller>,
}

#[derive(Clone, Copy)]
struct Caller {
    routine: u32,
    resume_at: usize,
}

impl<C: Cell> CellMachine<C> {
    pub(super) fn new(program: Arc<Program>, limits: &Limits) -> Result<Self, Stop> {
        let tape = Tape::new(&program.config, limits)?;
        let eof = program.config.eof.as_ref().map(|eof| C::from_integer(eof, tape.width));
        let slots = vec![UNBOUND; program.routines[0].slots.len()];
        Ok(Self { program, tape, pc: 0, eof, slots, routine: 0, callers: Vec::new() })
    }

    /// Continues at `pc`, first returning from every routine that has ended.
    #[inline]
    pub(super) fn go_to(&mut self, pc: usize) {
        self.pc = pc;
        while matches!(self.program.ops[self.pc], Op::Return)
            && let Some(caller) = self.callers.pop()
        {
            self.slots.truncate(self.slots.len() - self.routine().slots.len());
            (self.routine, self.pc) = (caller.routine, caller.resume_at);
        }
    }

    /// What to add, wrapping, to a slot's number to get its index in `slots`.
    #[inline]
    pub(super) fn slot_base(&self) -> usize {
        self.slots.len().wrapping_sub(self.routine().slots.end as usize)
    }

    fn slot_index(&self, slot: u32) -> usize {
        self.slot_base().wrapping_add(slot as usize)
    }

    fn routine(&self) -> &Routine {
        &self.program.routines[self.routine as usize]
    }

    fn span(&self) -> Span {
        self.program.spans[self.pc]
    }

    /// Where the label of `slot` leads, if it is bound.
    fn follow(&self, slot: u32) -> Result<Option<u32>, Stop> {
        let Some(index) = self.slots[self.slot_index(slot)].checked_sub(1) else { return Ok(None) };
        let binding = &self.program.bindings[index as usize];
        binding.target.map(Some).ok_or_else(|| {
            Stop::fault(
                Diagnostic::error(format!(
                    "there is no label {} to jump to",
                    quoted(&binding.target_name)
                ))
                .label(self.span(), "this label is bound to it")
                .label(binding.span, "the binding was made here"),
            )
        })
    }

    fn call(&mut self, routine: u32, limits: &Limits) -> Result<u32, Stop> {
        if self.callers.len() == DEEPEST_CALL {
            let message =
                format!("the call limit was reached: calls nest at most {DEEPEST_CALL} deep");
            return Err(Stop::limit(Diagnostic::error(message)));
        }
        let callee = &self.program.routines[routine as usize];
        let slots = self.slots.len() + callee.slots.len();
        limits.check_memory((slots * size_of::<u32>()) as u64, "the stack of calls")?;
        self.slots.resize(slots, UNBOUND);
        self.callers.push(Caller { routine: self.routine, resume_at: self.pc + 1 });
        self.routine = routine;
        Ok(callee.start)
    }

    #[cold]
    fn blocked(&self, why: Blocked, distance: i32) -> Stop {
        let end = if distance < 0 { "left" } else { "right" };
        match why {
            Blocked::Memory(stop) => stop.at(self.span()),
            Blocked::Wall => Stop::fault(
                Diagnostic::error(format!("the head moved off the {end} end of the tape"))
                    .label(
                        self.span(),
                        format!("this moves {end} from cell {}", self.tape.position()),
                    )
                    .hint("with `--wraparound true` the head can always move"),
            ),
        }
    }
}

impl<C: Cell> Machine for CellMachine<C> {
    #[inline]
    fn next_span(&self) -> Option<Span> {
        (!matches!(self.program.ops[self.pc], Op::Return)).then(|| self.span())
    }

    fn next_operation(&self) -> String {
        self.program.describe(self.program.ops[self.pc])
    }

    #[inline]
    fn step(&mut self, runtime: &mut Runtime<'_>) -> Result<(), Stop> {
        let width = self.tape.width;
        let mut jump = None;
        match self.program.ops[self.pc] {
            Op::Add(amount) => {
                let cell = self.tape.cell();
                *cell = cell.plus(&C::from_small(amount.into(), width), width);
            }
            Op::Move(distance) => {
                let moved = self.tape.move_by(distance, runtime.limits());
                moved.map_err(|why| self.blocked(why, distance))?;
            }
            Op::Write => runtime.write(&[self.tape.cell().low_byte()])?,
            Op::Read => read_into(self.tape.cell(), self.eof.as_ref(), width, runtime)?,
            Op::JumpIfZero(target) => jump = self.tape.cell().is_zero().then_some(target),
            Op::JumpIfNonzero(target) => jump = (!self.tape.cell().is_zero()).then_some(target),
            Op::Jump(target) => jump = Some(target),
            Op::Bind(binding) => {
                let index = self.slot_index(self.program.bindings[binding as usize].slot);
                self.slots[index] = binding + 1;
            }
            Op::Label(slot) => jump = self.follow(slot)?,
            Op::Call(routine) => {
                jump = Some(
                    self.call(routine, runtime.limits()).map_err(|stop| stop.at(self.span()))?,
                );
            }
            Op::Pass | Op::Return => {}
        }
        self.go_to(jump.map_or(self.pc + 1, |target| target as usize));
        Ok(())
    }

    fn state(&self) -> Vec<Panel> {
        let program = &self.program;
        let mut panels = vec![self.tape.view()];
        if !program.bindings.is_empty() {
            let bound = self.routine().slots.clone().filter_map(|slot| {
                let index = self.slots[self.slot_index(slot)].checked_sub(1)?;
                let target = &program.bindings[index as usize].target_name;
                Some((program.slot_names[slot as usize].clone(), Value::text(target)))
            });
            panels.push(Panel::table("bindings", bound));
        }
        if program.routines.len() > 1 || !self.callers.is_empty() {
            let callers = self.callers.iter().rev().map(|caller| caller.routine);
            let routines = std::iter::once(self.routine).chain(callers);
            let names =
                routines.map(|routine| Value::text(&program.routines[routine as usize].name));
            panels.push(Panel::stack("calls", self.callers.len() + 1, names));
        }
        panels
    }

    fn footprint(&self) -> usize {
        size_of_val(&*self.tape.cells) + size_of_val(&*self.slots) + size_of_val(&*self.callers)
    }
}

#[inline]
pub(super) fn read_into<C: Cell>(
    cell: &mut C,
    eof: Option<&C>,
    width: Width,
    runtime: &mut Runtime<'_>,
) -> Result<(), Stop> {
    match (runtime.read_byte()?, eof) {
        (Some(byte), _) => *cell = C::from_small(byte.into(), width),
        (None, Some(eof)) => cell.clone_from(eof),
        (None, None) => {}
    }
    Ok(())
}
