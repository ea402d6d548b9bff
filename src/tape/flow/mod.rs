//! Control flow: turns labels with constant bindings into jumps, and jumps into loops.
//!
//! Every op keeps its index and its span, so the result can be stepped as well as optimised.

mod bindings;
mod dominators;
mod inline;
mod jumps;
mod structure;

use std::sync::Arc;

pub(super) use inline::inline_calls;
pub(super) use structure::{MAX_REACH, Role, Structure};

use super::Program;

/// An equivalent program in which only labels that really are rebound remain.
pub(crate) fn resolve(program: &Arc<Program>) -> Arc<Program> {
    if program.bindings.is_empty() {
        return program.clone();
    }
    let mut program = Program::clone(program);
    bindings::fix_constant_bindings(&mut program);
    jumps::fuse_skips(&mut program);
    jumps::recover_loops(&mut program.ops);
    Arc::new(program)
}
