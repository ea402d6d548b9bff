//! Native code for a plan's control flow, input and output.

use std::collections::HashMap;

use dynasmrt::{AssemblyOffset, DynamicLabel, DynasmApi};

use super::cells::{CellAssembler, RAX, Register, Size};
use super::registers::{Registers, cells_to_pin};
use super::{END_OF_INPUT, STOPPED, State, print, read, write};
use crate::native::{self, Assembler, Exits, field, x64};
use crate::tape::Program;
use crate::tape::plan::{Algebra, Block, Condition, Node, Plan, Room, Update};

const RSI: Register = 6;

pub(super) struct Emitted {
    pub(super) assembler: Assembler,
    pub(super) entries: Vec<AssemblyOffset>,
    pub(super) binding_targets: Vec<AssemblyOffset>,
}

pub(super) struct Emitter {
    pub(super) code: CellAssembler,
    pub(super) registers: Registers,
    exits: Exits,
    stop: DynamicLabel,
    open: Vec<OpenBlock>,
    targets: HashMap<u32, DynamicLabel>,
    /// Each entry's place in the code, and the copies that the code there counts on.
    entries: Vec<(DynamicLabel, Registers)>,
    clearance: i32,
    eof: Option<i64>,
}

struct OpenBlock {
    block: Block,
    body: DynamicLabel,
    after: DynamicLabel,
    /// The register that holds the tested cell at the start of every turn.
    tested: Register,
    /// The copies that hold if the block is skipped.
    skipped: Registers,
    /// If this block pinned cells, those that it writes.
    to_store: Option<Vec<i32>>,
}

pub(super) fn emit(plan: &Plan, program: &Program, size: Size) -> Emitted {
    let mut assembler = native::begin();
    x64!(assembler
        ; mov rbx, [rbp + field!(State, head)]
        ; mov r12, [rbp + field!(State, lowest)]
        ; mov r13, [rbp + field!(State, highest)]
        ; mov r14, [rbp + field!(State, interrupt)]
        ; jmp rsi
    );
    let algebra = Algebra::new(program.config.cell_bits);
    let mut emitter = Emitter {
        stop: assembler.new_dynamic_label(),
        code: CellAssembler { assembler, size },
        registers: Registers::default(),
        exits: Exits::default(),
        open: Vec::new(),
        targets: HashMap::new(),
        entries: Vec::new(),
        clearance: plan.clearance as i32,
        eof: program.config.eof.as_ref().map(|eof| algebra.reduce((eof & u64::MAX) as i64)),
    };
    for index in 0..plan.nodes.len() {
        emitter.node(index as u32, &plan.nodes[index..]);
    }
    emitter.finish(program)
}

impl Emitter {
    /// Emits the first of `nodes`. The others are there to look ahead at.
    fn node(&mut self, index: u32, nodes: &[Node]) {
        match nodes[0] {
            Node::Update(ref update) => self.update(update, &nodes[1..]),
            Node::Write(cell) => {
                self.code.load(RSI, cell);
                self.call_writer(write as *const ());
            }
            Node::Print(ref text) => {
                x64!(self.code.assembler ; mov rsi, QWORD std::ptr::from_ref(text) as i64);
                self.call_writer(print as *const ());
            }
            Node::Read { cell, .. } => self.read(cell),
            Node::Shift(distance) => {
                self.code.shift(distance);
                self.registers.shift(distance);
            }
            Node::Scan { stride, .. } => {
                self.code.scan(stride);
                self.registers.forget_copies();
                self.check_side(stride < 0, self.clearance, index);
            }
            Node::Open(block) => self.open(block, nodes),
            Node::Close { polls, .. } => self.close(polls),
            Node::SkipTurns(ref skip) => self.skip(skip),
            Node::Target(pc) => {
                let label = self.target(pc);
                x64!(self.code.assembler ; =>label);
                self.registers.forget_copies();
            }
            Node::Jump { when, target, pc } => self.jump(when, target, pc),
            Node::Bind { slot, binding } => x64!(self.code.assembler
                ; mov rax, [rbp + field!(State, slots)]
                ; mov DWORD [rax + 4 * slot as i32], binding as i32 + 1
            ),
            Node::Dispatch { slot, .. } => self.dispatch(slot),
            Node::Call { .. } | Node::Return { .. } | Node::Leave(_) => {
                let exit = self.exits.label(&mut self.code.assembler, index);
                x64!(self.code.assembler ; jmp =>exit);
            }
            Node::Guard { room: Room { left, right }, .. } => {
                for (is_left, cells) in
                    [(true, left), (false, right)].into_iter().filter(|side| side.1 > 0)
                {
                    self.check_side(is_left, cells as i32, index);
                }
            }
            Node::Entry { room, .. } => {
                self.registers.keep_within(room);
                let label = self.label();
                x64!(self.code.assembler ; =>label);
                self.entries.push((label, self.registers.clone()));
            }
            Node::Segment { .. } | Node::HangIfNegative { .. } => {
                unreachable!("a finished plan for word-sized cells has no {:?}", nodes[0])
            }
        }
    }

    fn update(&mut self, update: &Update, following: &[Node]) {
        for assignment in &update.0 {
            let cell = assignment.cell;
            let needed_soon = match following.first() {
                Some(Node::Open(block)) => block.cell == cell,
                Some(Node::Close { .. }) => self
                    .open
                    .last()
                    .is_some_and(|open| open.block.repeats && open.block.cell == cell),
                Some(Node::Update(next)) => next.0.iter().any(|each| each.value.reads(cell)),
                _ => false,
            };
            self.assign(assignment, needed_soon);
        }
    }

    fn open(&mut self, block: Block, nodes: &[Node]) {
        let (body, after) = (self.label(), self.label());
        let tested = self.test(block.cell);
        x64!(self.code.assembler ; jz =>after);
        let skipped = self.registers.clone();
        let mut to_store = None;
        if block.repeats && !self.registers.pinned {
            match cells_to_pin(nodes) {
                Some(cells) => {
                    // With the copies that are wanted used last, loading the rest cannot evict them.
                    cells.iter().for_each(|&(cell, _)| _ = self.registers.holding(cell));
                    cells.iter().for_each(|&(cell, _)| _ = self.register_for(cell));
                    self.registers.pinned = true;
                    to_store =
                        Some(cells.into_iter().filter(|cell| cell.1).map(|cell| cell.0).collect());
                }
                None => self.registers.keep_only(block.cell),
            }
        }
        x64!(self.code.assembler ; =>body);
        self.open.push(OpenBlock { block, body, after, tested, skipped, to_store });
    }

    fn close(&mut self, polls: bool) {
        let Some(OpenBlock { block, body, after, tested, skipped, to_store }) = self.open.pop()
        else {
            return;
        };
        if block.repeats {
            if polls {
                self.poll();
            }
            match self.registers.holding(block.cell) {
                Some(register) if register == tested => {}
                Some(register) => x64!(self.code.assembler ; mov Rq(tested), Rq(register)),
                None => self.code.load(tested, block.cell),
            }
            self.registers.place(block.cell, tested);
            self.code.test_register(tested);
            x64!(self.code.assembler ; jnz =>body);
        }
        if let Some(cells) = to_store {
            for cell in cells {
                let register = self.register_for(cell);
                self.code.store(cell, register);
            }
            self.registers.pinned = false;
        }
        self.registers.keep_shared(&skipped);
        x64!(self.code.assembler ; =>after);
    }

    fn jump(&mut self, when: Condition, target: u32, pc: u32) {
        let label = self.target(target);
        if target <= pc {
            self.poll();
        }
        if when != Condition::Always {
            self.test(0);
        }
        match when {
            Condition::Always => x64!(self.code.assembler ; jmp =>label),
            Condition::Zero => x64!(self.code.assembler ; jz =>label),
            Condition::Nonzero => x64!(self.code.assembler ; jnz =>label),
        }
    }

    fn dispatch(&mut self, slot: u32) {
        let unbound = self.label();
        self.poll();
        x64!(self.code.assembler
            ; mov rax, [rbp + field!(State, slots)]
            ; mov eax, [rax + 4 * slot as i32]
            ; test eax, eax
            ; jz =>unbound
            ; mov rdx, [rbp + field!(State, binding_targets)]
            ; jmp QWORD [rdx + rax * 8 - 8]
            ; =>unbound
        );
    }

    fn read(&mut self, cell: i32) {
        let (at_end, done) = (self.label(), self.label());
        self.call(read as *const ());
        x64!(self.code.assembler ; cmp eax, END_OF_INPUT ; jl =>self.stop ; je =>at_end ; mov eax, eax);
        self.code.store(cell, RAX);
        x64!(self.code.assembler ; jmp =>done ; =>at_end);
        if let Some(eof) = self.eof {
            self.code.store_constant(cell, eof);
        }
        x64!(self.code.assembler ; =>done);
    }

    fn call_writer(&mut self, function: *const ()) {
        self.call(function);
        x64!(self.code.assembler ; test al, al ; jnz =>self.stop);
    }

    /// Calls a function with the state and `rsi`.
    fn call(&mut self, function: *const ()) {
        self.registers.forget_copies();
        x64!(self.code.assembler ; mov rdi, rbp ; mov rax, QWORD function as i64 ; call rax);
    }

    /// Leaves from node `index` unless the window has `cells` cells on one side of the head.
    fn check_side(&mut self, is_left: bool, cells: i32, index: u32) {
        let exit = self.exits.label(&mut self.code.assembler, index);
        self.jump_unless_room(is_left, cells, exit);
    }

    pub(super) fn jump_unless_room(&mut self, is_left: bool, cells: i32, exit: DynamicLabel) {
        let assembler = &mut self.code.assembler;
        match (is_left, (cells - self.clearance) * self.code.size.bytes()) {
            (true, 0) => x64!(assembler ; cmp rbx, r12 ; jl =>exit),
            (false, 0) => x64!(assembler ; cmp rbx, r13 ; jg =>exit),
            (true, more) => x64!(assembler ; lea rax, [r12 + more] ; cmp rbx, rax ; jl =>exit),
            (false, more) => x64!(assembler ; lea rax, [rbx + more] ; cmp rax, r13 ; jg =>exit),
        }
    }

    /// Sets the zero flag if the cell is zero, and returns the register that it is then in.
    fn test(&mut self, cell: i32) -> Register {
        let register = self.register_for(cell);
        self.code.test_register(register);
        register
    }

    fn poll(&mut self) {
        x64!(self.code.assembler ; cmp BYTE [r14], 0 ; jnz =>self.stop);
    }

    pub(super) fn label(&mut self) -> DynamicLabel {
        self.code.assembler.new_dynamic_label()
    }

    fn target(&mut self, pc: u32) -> DynamicLabel {
        *self.targets.entry(pc).or_insert_with(|| self.code.assembler.new_dynamic_label())
    }

    fn finish(mut self, program: &Program) -> Emitted {
        let leave = self.label();
        std::mem::take(&mut self.exits).emit(&mut self.code.assembler, leave);
        x64!(self.code.assembler ; =>self.stop ; mov eax, STOPPED as i32 ; =>leave ; mov [rbp + field!(State, head)], rbx);
        native::emit_return(&mut self.code.assembler);

        let entries = self.entries.iter().map(|(label, copies)| {
            let start = self.code.assembler.offset();
            copies.held().for_each(|(cell, register)| self.code.load(register, cell));
            x64!(self.code.assembler ; jmp =>*label);
            start
        });
        let entries = entries.collect();
        let assembler = self.code.assembler;

        // A binding whose label is no longer in the code is never followed.
        let offset_of = |pc: Option<u32>| {
            let label = self.targets.get(&pc?)?;
            assembler.labels().resolve_dynamic(*label).ok()
        };
        let binding_targets = program
            .bindings
            .iter()
            .map(|binding| offset_of(binding.target).unwrap_or(AssemblyOffset(0)))
            .collect();
        Emitted { assembler, entries, binding_targets }
    }
}
