//! Runs a plan, with the stepping machine at hand for whatever the plan leaves to it.
//!
//! Optimised code never meets an edge. It checks ahead that the cells it will touch are in the
//! tape's window, and if they are not, it leaves at a point where its state is exactly the stepping
//! machine's. The driver then turns the ring or grows the tape, or steps until the code can be
//! entered again. So seams, walls, limits and calls have one implementation.

use std::sync::Arc;

use super::cell::Cell;
use super::machine::CellMachine;
use super::plan::{Edges, Node, Plan, Resume};
use super::sized::{BySize, at_any_size};
use super::{Machine, Program, flow, passes, vm};
use crate::language::engine::{self, FastPath, if_native};
use crate::language::machine::run_to_end;
use crate::{Engine, Machine as _, Runtime, Stop};

/// A plan, compiled for one engine.
pub(super) trait Code<C> {
    /// Runs from the plan's `entry`th entry, and returns the index of the node that left.
    fn run(
        &mut self,
        entry: usize,
        machine: &mut CellMachine<C>,
        runtime: &mut Runtime<'_>,
    ) -> Result<usize, Stop>;
}

pub(crate) fn run(
    program: &Arc<Program>,
    engine: Engine,
    runtime: &mut Runtime<'_>,
) -> Result<(), Stop> {
    let program = flow::resolve(program);
    let mut machine = Machine::new(program.clone(), runtime.limits())?;
    let has_native_code =
        engine.is_native() && matches!(program.config.cell_bits, Some(8 | 16 | 32 | 64));
    let engine = if has_native_code { engine } else { Engine::Vm };
    let Some(plan) = passes::plan(&program, engine, runtime.interrupt(), &Edges::default()) else {
        return run_to_end(&mut machine, runtime);
    };
    at_any_size!(&mut machine.0, |machine| run_plan(machine, &plan, engine, runtime))
}

/// The optimised program as text, without the unrolling that only native code gets.
pub(crate) fn dump(program: &Arc<Program>) -> Option<String> {
    passes::plan(
        &flow::resolve(program),
        Engine::Vm,
        &crate::Interrupt::default(),
        &Edges::default(),
    )
    .map(|plan| plan.to_string())
}

fn run_plan<C: Cell>(
    machine: &mut CellMachine<C>,
    plan: &Plan,
    engine: Engine,
    runtime: &mut Runtime<'_>,
) -> Result<(), Stop> {
    engine::run(
        machine,
        engine,
        runtime,
        if_native!(|machine| super::jit::compile(plan, machine).map(|code| fast_path(code, plan))),
        |machine| fast_path(vm::compile(plan, machine), plan),
    )
}

fn fast_path<C: Cell>(mut code: impl Code<C>, plan: &Plan) -> impl FastPath<CellMachine<C>> {
    move |machine: &mut CellMachine<C>, runtime: &mut Runtime<'_>| {
        run_until_step(&mut code, plan, machine, runtime)
    }
}

/// Runs optimised code until the stepping machine has to take a step.
fn run_until_step<C: Cell>(
    code: &mut impl Code<C>,
    plan: &Plan,
    machine: &mut CellMachine<C>,
    runtime: &mut Runtime<'_>,
) -> Result<(), Stop> {
    while machine.next_span().is_some()
        && let Some((entry, room)) = plan.entry_at(machine.pc)
        && machine.tape.make_room(room.left, room.right)
    {
        runtime.poll()?;
        let resume = match plan.nodes[code.run(entry, machine, runtime)?] {
            Node::Guard { resume, .. } | Node::Leave(resume) => resume,
            Node::Call { pc, .. } => Resume::Step(pc),
            Node::Return { pc } => Resume::Enter(pc),
            Node::Scan { stride, pc, .. } => {
                // A scan that ran off the window stopped on the margin's first zero.
                if !machine.tape.in_window(machine.tape.head) {
                    machine.tape.head = machine.tape.head.wrapping_add_signed(-stride as isize);
                }
                Resume::Step(pc)
            }
            ref other => unreachable!("{other:?} cannot leave"),
        };
        let (Resume::Enter(pc) | Resume::Step(pc)) = resume;
        machine.go_to(pc as usize);
        if matches!(resume, Resume::Step(_)) {
            break;
        }
    }
    Ok(())
}
