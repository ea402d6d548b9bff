//! The native engine: each transition of the table is a place in the code.
//!
//! A transition ends with its own copy of the next state's test, rather than a jump to a shared one.
//! So a sweep along the tape is a loop with one jump, and the processor predicts each copy by itself.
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

/// A sweep ends at the end of the tape, so on a tape this short it need not look for an interrupt.
const MAX_UNPOLLED_CELLS: usize = 1 << 22;

pub(super) struct Native {
    function: Function,
    /// The code for the first state. Once that has returned, the head never moves again.
    entry: AssemblyOffset,
}

#[repr(C)]
struct State {
    tape: *mut bool,
    length: usize,
    head: i64,
    interrupt: *const AtomicBool,
}

/// A state, and what the head finds in it. If that makes no difference, it counts as off the tape.
type Case = (usize, Symbol);

pub(super) fn compile(table: &Table, cells: usize) -> Option<Native> {
    let mut assembler = native::begin();
    x64!(assembler
        ; mov rbx, [rbp + field!(State, tape)]
        ; mov rcx, [rbp + field!(State, length)]
        ; mov rdx, [rbp + field!(State, head)]
        ; mov rdi, [rbp + field!(State, interrupt)]
        ; jmp rsi
    );
    let entry = assembler.offset();
    let labels = (table.is_state.iter())
        .map(|&is_state| is_state.then(|| [(); 3].map(|()| assembler.new_dynamic_label())))
        .collect();
    let polls_sweeps = cells > MAX_UNPOLLED_CELLS;
    let mut emitter = Emitter { assembler, table, labels, exits: Exits::default(), polls_sweeps };
    let mut cases = layout(table).peekable();
    emitter.enter_state(0, cases.peek().copied());
    while let Some(case) = cases.next() {
        emitter.transition(case, cases.peek().copied());
    }

    let Emitter { mut assembler, exits, .. } = emitter;
    let leave = assembler.new_dynamic_label();
    exits.emit(&mut assembler, leave);
    x64!(assembler ; =>leave ; mov [rbp + field!(State, head)], rdx);
    native::emit_return(&mut assembler);
    Some(Native { function: Function::new(assembler)?, entry })
}

/// The order of the code. A sweep comes before the case that ends it, and the rare cases come last.
fn layout(table: &Table) -> impl Iterator<Item = Case> {
    let states = || (0..table.rows.len()).filter(|&pc| table.is_state[pc]);
    let usual = states().flat_map(|pc| {
        let symbols: &[Symbol] = if ignores_cell(table, pc) {
            &[Symbol::OffTape]
        } else if is_sweep(table, pc, Symbol::Zero) {
            &[Symbol::Zero, Symbol::One]
        } else {
            &[Symbol::One, Symbol::Zero]
        };
        symbols.iter().map(move |&symbol| (pc, symbol))
    });
    usual.chain(states().filter(|&pc| !ignores_cell(table, pc)).map(|pc| (pc, Symbol::OffTape)))
}

/// Whether the state does the same whatever the head finds, and changes no cell.
fn ignores_cell(table: &Table, pc: usize) -> bool {
    let [zero, one, off] = table.rows[pc];
    zero == Transition { leaves: Symbol::Zero, ..off }
        && one == Transition { leaves: Symbol::One, ..off }
}

/// Whether the state goes on along the tape for as long as it finds this symbol, and never back.
fn is_sweep(table: &Table, pc: usize, symbol: Symbol) -> bool {
    // The op before a state is the move that leads to it, so all ways to it move the same way.
    symbol != Symbol::OffTape && table.rows[pc][symbol as usize].next as usize == pc
}

struct Emitter<'a> {
    assembler: Assembler,
    table: &'a Table,
    /// For each row that is a state, the label of each symbol's transition.
    labels: Vec<Option<[DynamicLabel; 3]>>,
    exits: Exits,
    polls_sweeps: bool,
}

impl Emitter<'_> {
    /// `following` is the case whose code comes next.
    fn transition(&mut self, case @ (pc, found): Case, following: Option<Case>) {
        let Transition { leaves, movement, next } = self.table.rows[pc][found as usize];
        let label = self.label(case);
        x64!(self.assembler ; =>label);
        if leaves != found {
            x64!(self.assembler ; mov BYTE [rbx + rdx], i8::from(leaves == Symbol::One));
        }
        if movement == 0 {
            let exit = self.exits.label(&mut self.assembler, next);
            return x64!(self.assembler ; jmp =>exit);
        }
        x64!(self.assembler ; add rdx, BYTE movement);
        if next as usize <= pc && (self.polls_sweeps || !is_sweep(self.table, pc, found)) {
            let exit = self.exits.label(&mut self.assembler, next);
            x64!(self.assembler ; cmp BYTE [rdi], 0 ; jnz =>exit);
        }
        self.enter_state(next as usize, following);
    }

    /// Goes to the state's transition for what the head finds.
    fn enter_state(&mut self, pc: usize, following: Option<Case>) {
        let mut last = (pc, Symbol::OffTape);
        if !ignores_cell(self.table, pc) {
            let [zero, one, off_tape] =
                [Symbol::Zero, Symbol::One, Symbol::OffTape].map(|symbol| self.label((pc, symbol)));
            // Compared without sign, a head left of the tape is also past its length.
            x64!(self.assembler ; cmp rdx, rcx ; jae =>off_tape ; cmp BYTE [rbx + rdx], 0);
            if following == Some((pc, Symbol::Zero)) {
                x64!(self.assembler ; jnz =>one);
                last = (pc, Symbol::Zero);
            } else {
                x64!(self.assembler ; jz =>zero);
                last = (pc, Symbol::One);
            }
        }
        if following != Some(last) {
            let label = self.label(last);
            x64!(self.assembler ; jmp =>label);
        }
    }

    fn label(&self, (pc, symbol): Case) -> DynamicLabel {
        self.labels[pc].expect("a move leads to a state")[symbol as usize]
    }
}

impl FastPath<Machine> for Native {
    fn run(&mut self, machine: &mut Machine, runtime: &mut Runtime<'_>) -> Result<(), Stop> {
        if machine.pc != 0 {
            return Ok(());
        }
        let (tape, length) = (machine.tape.as_mut_ptr(), machine.tape.len());
        let mut state =
            State { tape, length, head: machine.head, interrupt: &*runtime.interrupt().flag };
        // SAFETY: `compile` wrote the code for this state and entry. It touches a cell only after
        // comparing the head with the length, and stores only 0 or 1.
        machine.pc = unsafe { self.function.call(&mut state, self.entry) } as usize;
        machine.head = state.head;
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::langs::wordwang::ir::Op::{Flip, Jump, Left, Right};

    #[test]
    fn only_a_loop_that_keeps_its_direction_on_the_tape_is_a_sweep() {
        assert!(is_sweep(&Table::new(&[Right, Jump(Some(0))]), 1, Symbol::One));
        assert!(!is_sweep(&Table::new(&[Right, Jump(Some(0))]), 1, Symbol::Zero));
        let to_and_fro = Table::new(&[Flip, Right, Left, Jump(Some(1))]);
        assert!(!is_sweep(&to_and_fro, 2, Symbol::Zero) && !is_sweep(&to_and_fro, 3, Symbol::One));
    }
}
