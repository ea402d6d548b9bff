//! What `esorun test` says on stderr, and how it ends.

use std::io;
use std::path::PathBuf;

use crate::cli::failure::{Failure, Status};
use crate::golden::Problem;
use crate::host::{console, signals};
use crate::{Diagnostic, Style};

/// How many paths a note names before it counts the rest.
const MAX_NAMED: usize = 5;

pub(super) fn problems(problems: &[Problem]) {
    problems.iter().for_each(|problem| console::say(&problem.draw(Style::Coloured)));
}

pub(super) fn paths(why: &str, paths: &[PathBuf]) {
    let named: Vec<String> =
        paths.iter().take(MAX_NAMED).map(|path| path.display().to_string()).collect();
    match paths.len().saturating_sub(MAX_NAMED) {
        _ if paths.is_empty() => {}
        0 => console::note(format!("{why}: {}", named.join(", "))),
        more => console::note(format!("{why}: {} and {more} more", named.join(", "))),
    }
}

/// The failure when no case can be run.
pub(super) fn cannot_run(diagnostic: Diagnostic) -> Failure {
    Failure::new(Status::Usage, &diagnostic, None)
}

/// A run that a closed pipe cuts short is no success, as its other cases might have failed.
pub(super) fn cut_short(error: io::Error) -> Failure {
    let failure = Failure::from(error);
    Failure { status: failure.status.max(Status::Fault), ..failure }
}

pub(super) fn unless_interrupted() -> Result<(), Failure> {
    if signals::interrupt().is_raised() { Err(Failure::silent(Status::Fault)) } else { Ok(()) }
}
