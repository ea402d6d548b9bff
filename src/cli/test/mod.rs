//! `esorun test`.

mod args;
mod cases;
mod grade;
mod notes;

pub(super) use args::TestArgs;

use super::failure::Failure;
use crate::host::signals;

pub(super) fn test(args: &TestArgs) -> Result<(), Failure> {
    signals::catch();
    if args.programs.is_empty() { cases::run(args) } else { grade::run(args) }
}
