//! `esorun test`.

mod args;
mod cases;
mod grade;
mod notes;

pub(super) use args::TestArgs;

use std::fs;
use std::path::Path;

use super::failure::Failure;
use crate::host::signals;
use crate::{Lang, golden};

pub(super) fn test(args: &TestArgs) -> Result<(), Failure> {
    args.junit.as_deref().map_or(Ok(()), refuse_to_overwrite_work)?;
    signals::catch();
    if args.programs.is_empty() { cases::run(args) } else { grade::run(args) }
}

/// `--junit` reads like a switch, and `--junit *.mawp` would put the report in the first program.
fn refuse_to_overwrite_work(report: &Path) -> Result<(), Failure> {
    let is_sidecar = report.extension().is_some_and(|extension| {
        ["in", "out", "flags"].iter().any(|sidecar| extension.eq_ignore_ascii_case(sidecar))
    });
    let is_work = (is_sidecar || golden::is_suite(report) || Lang::for_path(report).is_some())
        && report.is_file()
        && fs::read(report).is_ok_and(|old| !old.is_empty() && !old.starts_with(b"<?xml"));
    if is_work {
        return Err(Failure::usage_with_hint(
            format!("the JUnit report would replace {}", report.display()),
            "give the report a name of its own, as in `--junit report.xml`",
        ));
    }
    Ok(())
}
