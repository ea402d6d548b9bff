//! The native engine: each state of the table is a place in the code.
//!
//! `rbx` holds the tape's address, `rcx` its length, `rdx` the head and `rdi` the interrupt flag's
//! address.

#![allow(unsafe_code)]

use std::sync::atomic::AtomicBool;

use dynasmrt::{AssemblyOffset, DynamicLabel, DynasmApi};

use super::machine::Machine;
use super::table::{Symbol, Table, Transition};
use crate::language::engine::FastPath;
use crate::native::{self, Assembler, Exits, Function, field, x64};
use crate::{Runtime, Stop};

pub(super) struct Native {
    function: Function,
    /// For each row of the table, where its code starts if it is a state.
    entries: Vec<Option<AssemblyOffset>>,
}

#[repr(C)]
struct State {
    tape: *mut bool,
    length: usize,
    head: i64,
    interrupt: *const AtomicBool,
}

pub(super) fn compile(table: &Table) -> Option<Native> {
    let mut assembler = native::begin();
    x64!(assembler
        ; mov rbx, [rbp + field!(State, tape)]
        ; mov rcx, [rbp + field!(State, length)]
        ; mov rdx, [rbp + field!(State, head)]
        ; mov rdi, [rbp + field!(State, interrupt)]
        ; jmp rsi
    );
    let labels = table.rows.iter().map(|_| assembler.new_dynamic_label()).collect();
    let mut emitter = Emitter { assembler, labels, exits: Exits::default() };
    let mut entries = vec![None; table.rows.len()];
    let mut off_tape = Vec::new();
    let mut states = (0..table.rows.len()).filter(|&pc| table.is_state[pc]).peekable();
    while let Some(pc) = states.next() {
        entries[pc] = Some(emitter.assembler.offset());
        off_tape.extend(
            emitter.state(pc, table.rows[pc], states.peek().copied()).map(|label| (label, pc)),
        );
    }
    for (label, pc) in off_tape {
        x64!(emitter.assembler ; =>label);
        emitter.transition(pc, Symbol::OffTape, table.rows[pc][Symbol::OffTape as usize], None);
    }

    let Emitter { mut assembler, exits, .. } = emitter;
    let leave = assembler.new_dynamic_label();
    exits.emit(&mut assembler, leave);
    x64!(assembler ; =>leave ; mov [rbp + field!(State, head)], rdx);
    native::emit_return(&mut assembler);
    Some(Native { function: Function::new(assembler)?, entries })
}

struct Emitter {
    assembler: Assembler,
    labels: Vec<DynamicLabel>,
    exits: Exits,
}

impl Emitter {
    /// Emits a state, and returns the label that it needs for the head being off the tape.
    fn state(
        &mut self,
        pc: usize,
        [zero, one, off]: [Transition; 3],
        following: Option<usize>,
    ) -> Option<DynamicLabel> {
        x64!(self.assembler ; =>self.labels[pc]);
        let ignores_cell = zero == Transition { leaves: Symbol::Zero, ..off }
            && one == Transition { leaves: Symbol::One, ..off };
        if ignores_cell {
            self.transition(pc, Symbol::OffTape, off, following);
            return None;
        }
        let (on_zero, off_tape) =
            (self.assembler.new_dynamic_label(), self.assembler.new_dynamic_label());
        // Compared without sign, a head left of the tape is also past its length.
        x64!(self.assembler ; cmp rdx, rcx ; jae =>off_tape ; cmp BYTE [rbx + rdx], 0 ; jz =>on_zero);
        self.transition(pc, Symbol::One, one, None);
        x64!(self.assembler ; =>on_zero);
        self.transition(pc, Symbol::Zero, zero, following);
        Some(off_tape)
    }

    fn transition(
        &mut self,
        pc: usize,
        found: Symbol,
        transition: Transition,
        following: Option<usize>,
    ) {
        let Transition { leaves, movement, next } = transition;
        if leaves != found {
            x64!(self.assembler ; mov BYTE [rbx + rdx], i8::from(leaves == Symbol::One));
        }
        if movement != 0 {
            x64!(self.assembler ; add rdx, BYTE movement);
        }
        let label = self.labels[next as usize];
        if movement == 0 || next as usize <= pc {
            let exit = self.exits.label(&mut self.assembler, next);
            if movement != 0 {
                x64!(self.assembler ; cmp BYTE [rdi], 0 ; jz =>label);
            }
            x64!(self.assembler ; jmp =>exit);
        } else if following != Some(next as usize) {
            x64!(self.assembler ; jmp =>label);
        }
    }
}

impl FastPath<Machine> for Native {
    fn run(&mut self, machine: &mut Machine, runtime: &mut Runtime<'_>) -> Result<(), Stop> {
        let Some(&Some(entry)) = self.entries.get(machine.pc) else { return Ok(()) };
        let (tape, length) = (machine.tape.as_mut_ptr(), machine.tape.len());
        let mut state =
            State { tape, length, head: machine.head, interrupt: &*runtime.interrupt().flag };
        // SAFETY: `compile` wrote the code for this state, and every state of the table is an entry.
        // It touches a cell only after comparing the head with the length, and stores only 0 or 1.
        machine.pc = unsafe { self.function.call(&mut state, entry) } as usize;
        machine.head = state.head;
        Ok(())
    }
}
