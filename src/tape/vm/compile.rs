//! Turns a plan into the VM's ops.

use std::collections::HashMap;
use std::mem;

use super::{Action, Entry, Op, Other, Store, Vm};
use crate::tape::cell::{Cell, Width};
use crate::tape::flow::WIDEST_REACH;
use crate::tape::machine::CellMachine;
use crate::tape::plan::{Block, Condition, Node, Plan};

pub(in crate::tape) fn compile<'a, C: Cell>(plan: &'a Plan, machine: &CellMachine<C>) -> Vm<'a, C> {
    let mut compiler = Compiler {
        ops: Vec::new(),
        entries: Vec::new(),
        width: machine.tape.width,
        clearance: plan.clearance as i32,
        stores: Vec::new(),
        shift: 0,
        open: Vec::new(),
        targets: HashMap::new(),
        jumps: Vec::new(),
    };
    let mut index = 0;
    while index < plan.nodes.len() {
        index += compiler.nodes(index as u32, &plan.nodes[index..]);
    }
    for (jump, pc) in mem::take(&mut compiler.jumps) {
        compiler.aim(jump, compiler.targets[&pc]);
    }
    let Compiler { ops, entries, targets, .. } = compiler;
    let target_of =
        |pc: Option<u32>| pc.and_then(|pc| targets.get(&pc).copied()).unwrap_or_default();
    let binding_targets =
        machine.program.bindings.iter().map(|binding| target_of(binding.target)).collect();
    Vm { ops, entries, binding_targets, copied: 0 }
}

struct Compiler<'a, C> {
    ops: Vec<Op<'a, C>>,
    entries: Vec<Entry>,
    width: Width,
    clearance: i32,
    /// The stores and the shift of the op that is being gathered.
    stores: Vec<Store<'a, C>>,
    shift: i32,
    /// The open blocks, each with the first op of its body.
    open: Vec<(Block, u32)>,
    /// The op for each target, and the jumps that are still to be aimed at one.
    targets: HashMap<u32, u32>,
    jumps: Vec<(u32, u32)>,
}

impl<'a, C: Cell> Compiler<'a, C> {
    /// Compiles the first of `nodes`, or the first two if they make one action. Returns how many.
    fn nodes(&mut self, index: u32, nodes: &'a [Node]) -> usize {
        if let [Node::Guard { room, .. }, Node::Close { .. }, ..] = *nodes
            && let Some(&(Block { repeats: true, .. }, target)) = self.open.last()
            && room.left.min(room.right) == 0
        {
            self.close(Some(Action::Branch {
                if_zero: false,
                cell: 0,
                reach: room.right as i32 - room.left as i32,
                target,
                node: index,
            }));
            return 2;
        }
        self.node(index, &nodes[0]);
        1
    }

    fn node(&mut self, index: u32, node: &'a Node) {
        match *node {
            Node::Update(ref update) => {
                let first = self.stores.len();
                for assignment in &update.0 {
                    let store = Store::new(assignment, self.shift, self.width);
                    if !self.stores[first..].last_mut().is_some_and(|last| last.absorb(&store)) {
                        self.stores.push(store);
                    }
                }
            }
            Node::Shift(distance) => {
                self.shift += distance;
                if i64::from(self.shift).abs() > WIDEST_REACH {
                    self.join();
                }
            }
            Node::Write(cell) => self.other(Other::Write(cell)),
            Node::Print(ref text) => self.other(Other::Print(text)),
            Node::Read { cell, .. } => self.other(Other::Read(cell)),
            Node::Scan { stride, .. } => self.act(Action::Scan {
                stride,
                reach: self.clearance * stride.signum(),
                node: index,
            }),
            Node::Open(block) => {
                self.act(branch(block.cell, true, 0));
                self.open.push((block, self.here()));
            }
            Node::Close { .. } => {
                let looping = self.open.last().filter(|(block, _)| block.repeats);
                self.close(looping.map(|&(block, target)| branch(block.cell, false, target)));
            }
            Node::SkipTurns(ref skip) => self.other(Other::SkipTurns(skip)),
            Node::HangIfNegative { ref value, .. } => self.other(Other::HangIfNegative(value)),
            Node::Target(pc) => {
                let here = self.join();
                self.targets.insert(pc, here);
            }
            Node::Jump { when, target, .. } => {
                self.jumps.push((self.here(), target));
                match when {
                    Condition::Always => self.other(Other::Jump(0)),
                    _ => self.act(branch(0, when == Condition::Zero, 0)),
                }
            }
            Node::Bind { slot, binding } => self.other(Other::Bind { slot, binding }),
            Node::Dispatch { slot, .. } => self.other(Other::Dispatch { slot }),
            Node::Call { .. } | Node::Return { .. } | Node::Leave(_) => {
                self.other(Other::Leave { node: index })
            }
            Node::Guard { room, .. } => self.other(Other::Guard { room, node: index }),
            Node::Entry { .. } => self.entries.push(Entry {
                op: self.here(),
                stores: self.stores.len() as u32,
                shift: self.shift,
            }),
            Node::Segment { .. } => {}
        }
    }

    fn close(&mut self, repeat: Option<Action<'a>>) {
        repeat.into_iter().for_each(|action| self.act(action));
        let after = self.join();
        if let Some((_, body)) = self.open.pop() {
            self.aim(body - 1, after);
        }
    }

    fn here(&self) -> u32 {
        self.ops.len() as u32
    }

    /// Starts a new op, for jumps to lead to.
    fn join(&mut self) -> u32 {
        if !self.stores.is_empty() || self.shift != 0 {
            // Either way, this leads to the next op.
            self.act(branch(0, true, self.here() + 1));
        }
        self.here()
    }

    fn other(&mut self, other: Other<'a>) {
        self.act(Action::Other(other));
    }

    fn act(&mut self, action: Action<'a>) {
        self.ops.push(Op {
            stores: self.stores.drain(..).collect(),
            shift: mem::take(&mut self.shift),
            action,
        });
    }

    fn aim(&mut self, jump: u32, at: u32) {
        if let Action::Branch { target, .. } | Action::Other(Other::Jump(target)) =
            &mut self.ops[jump as usize].action
        {
            *target = at;
        }
    }
}

/// A branch that cannot leave, since the head itself is always in the window.
fn branch<'a>(cell: i32, if_zero: bool, target: u32) -> Action<'a> {
    Action::Branch { if_zero, cell, reach: 0, target, node: 0 }
}
