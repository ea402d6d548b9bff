//! The portable engine: a plan as compact ops, and a loop that runs them.
//!
//! An indirect jump for each small op is what makes interpreters slow. So an op here is a whole run
//! of stores, a move and one action, and there are only three kinds of store and of action: few
//! enough that the compiler tells them apart with plain branches, not a table.

mod cells;
mod common;
mod compile;
mod op;
mod run;
mod skip;
mod store;

pub(super) use run::Vm;
