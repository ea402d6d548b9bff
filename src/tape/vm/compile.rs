//! Turns a plan into the VM's ops.

use std::collections::HashMap;
use std::mem;

use super::{Op, Vm};
use crate::tape::cell::{Cell, Width};
use crate::tape::machine::CellMachine;
use crate::tape::plan::{Assignment, Block, Condition, Node, Plan, Room};

pub(in crate::tape) fn compile<'a, C: Cell>(plan: &'a Plan, machine: &CellMachine<C>) -> Vm<'a, C> {
    let vm = Vm {
        ops: Vec::with_capacity(plan.nodes.len()),
        entries: Vec::new(),
        binding_targets: Vec::new(),
        assignments: Vec::new(),
        texts: Vec::new(),
        clearance: plan.clearance as usize,
        copied: 0,
    };
    let mut compiler = Compiler {
        vm,
        width: machine.tape.width,
        shift: 0,
        joined_at: 0,
        open: Vec::new(),
        targets: HashMap::new(),
        jumps: Vec::new(),
    };
    for (index, node) in (0..).zip(&plan.nodes) {
        compiler.node(index, node);
    }
    let Compiler { mut vm, targets, jumps, .. } = compiler;
    for (jump, pc) in jumps {
        vm.aim(jump, targets[&pc]);
    }
    let target_of =
        |pc: Option<u32>| pc.and_then(|pc| targets.get(&pc).copied()).unwrap_or_default();
    vm.binding_targets =
        machine.program.bindings.iter().map(|binding| target_of(binding.target)).collect();
    vm
}

struct Compiler<'a, C> {
    vm: Vm<'a, C>,
    width: Width,
    /// A shift that is waiting for an op that can carry it.
    shift: i32,
    /// The latest op that is reached other than from the op before, which it cannot be fused with.
    joined_at: u32,
    open: Vec<(Block, u32)>,
    /// The op for each target, and the jumps that are still to be aimed at one.
    targets: HashMap<u32, u32>,
    jumps: Vec<(u32, u32)>,
}

impl<'a, C: Cell> Compiler<'a, C> {
    fn node(&mut self, index: u32, node: &'a Node) {
        match *node {
            Node::Update(ref update) => {
                update.0.iter().for_each(|assignment| self.assign(assignment))
            }
            Node::Write(cell) => self.push(Op::Write(cell)),
            Node::Print(ref text) => {
                self.push(Op::Print(self.vm.texts.len() as u32));
                self.vm.texts.push(text);
            }
            Node::Read(cell) => self.push(Op::Read(cell)),
            Node::Shift(distance) => {
                self.emit_shift();
                self.shift = distance;
            }
            Node::Scan { stride, .. } => {
                self.push_shifting(|shift| Op::Scan { shift, stride, node: index })
            }
            Node::Open(block) => {
                self.push_shifting(|shift| Op::JumpIfZero { shift, cell: block.cell, target: 0 });
                let body = self.join();
                self.open.push((block, body));
            }
            Node::Close { .. } => self.close(),
            Node::Countdown { cell, step } => self.push(Op::Countdown { cell, rising: step > 0 }),
            Node::Target(pc) => {
                let here = self.join();
                self.targets.insert(pc, here);
            }
            Node::Jump { when, target, .. } => {
                match when {
                    Condition::Always => self.push(Op::Jump(0)),
                    Condition::Zero => {
                        self.push_shifting(|shift| Op::JumpIfZero { shift, cell: 0, target: 0 })
                    }
                    Condition::Nonzero => {
                        self.push_shifting(|shift| Op::JumpIfNonzero { shift, cell: 0, target: 0 })
                    }
                }
                self.jumps.push((self.here() - 1, target));
            }
            Node::Bind { slot, binding } => self.push(Op::Bind { slot, binding }),
            Node::Dispatch { slot, .. } => self.push(Op::Dispatch { slot }),
            Node::Leave(_) => self.push(Op::Leave { node: index }),
            Node::Guard { room, .. } => {
                self.push_shifting(|shift| Op::Guard { shift, room, node: index })
            }
            Node::Entry { .. } => {
                self.joined_at = self.here();
                self.vm.entries.push((self.here(), self.shift));
            }
            Node::Segment { .. } => {}
        }
    }

    fn close(&mut self) {
        let Some((block, body)) = self.open.pop() else { return };
        if block.repeats {
            match self.fusable() {
                Some(&mut Op::Guard { shift, room: Room { left, right }, node })
                    if left == 0 || right == 0 =>
                {
                    self.vm.ops.pop();
                    self.push(Op::Roam {
                        shift,
                        reach: right as i32 - left as i32,
                        target: body,
                        node,
                    });
                }
                _ => self.push_shifting(|shift| Op::JumpIfNonzero {
                    shift,
                    cell: block.cell,
                    target: body,
                }),
            }
        }
        let after = self.join();
        self.vm.aim(body - 1, after);
    }

    fn assign(&mut self, assignment: &'a Assignment) {
        let (to, value, width) = (assignment.cell, &assignment.value, self.width);
        let small = |constant: i64| C::from_small(constant, width);
        if value.as_constant() == Some(0)
            && let Some(last) = self.fusable()
            && let Op::AddTimes { to: other, from, factor } = last
            && *from == to
        {
            *last = Op::Drain { to: *other, from: to, factor: mem::take(factor) };
            return;
        }
        let increase = value.increase_of(to);
        if value.terms.iter().any(|term| term.cells().len() > 1)
            || (increase.is_none() && value.reads(to) && value.terms.len() > 1)
        {
            self.push(Op::Assign(self.vm.assignments.len() as u32));
            return self.vm.assignments.push(assignment);
        }
        let mut terms = increase
            .as_ref()
            .unwrap_or(value)
            .terms
            .iter()
            .map(|term| (term.cells()[0], small(term.factor)));
        let constant = small(value.constant);
        if increase.is_none() {
            self.push(match terms.next() {
                Some((from, factor)) => Op::SetTimes { to, from, factor, constant },
                None => Op::Set { cell: to, value: constant },
            });
        } else if value.constant != 0 {
            self.push(Op::Add { cell: to, amount: constant });
        }
        terms.for_each(|(from, factor)| self.push(Op::AddTimes { to, from, factor }));
    }

    /// The last op, if the next one always comes straight after it.
    fn fusable(&mut self) -> Option<&mut Op<C>> {
        let follows_directly = self.shift == 0 && self.joined_at != self.here();
        self.vm.ops.last_mut().filter(|_| follows_directly)
    }

    fn here(&self) -> u32 {
        self.vm.ops.len() as u32
    }

    /// Marks a place that jumps lead to, and returns it.
    fn join(&mut self) -> u32 {
        self.emit_shift();
        self.joined_at = self.here();
        self.joined_at
    }

    fn push(&mut self, op: Op<C>) {
        self.emit_shift();
        self.vm.ops.push(op);
    }

    fn push_shifting(&mut self, op: impl FnOnce(i32) -> Op<C>) {
        self.vm.ops.push(op(mem::take(&mut self.shift)));
    }

    fn emit_shift(&mut self) {
        if self.shift != 0 {
            self.push_shifting(Op::Shift);
        }
    }
}

impl<C> Vm<'_, C> {
    fn aim(&mut self, jump: u32, at: u32) {
        if let Op::JumpIfZero { target, .. } | Op::JumpIfNonzero { target, .. } | Op::Jump(target) =
            &mut self.ops[jump as usize]
        {
            *target = at;
        }
    }
}
