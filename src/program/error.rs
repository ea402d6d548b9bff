//! Failure to compile.

use std::{error, fmt};

use crate::{Cause, Program, Report};

/// Why a source did not become a program. It displays as its report.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct CompileError {
    /// What kind of thing went wrong.
    pub cause: Cause,
    /// The errors, with any warnings.
    pub report: Report,
    /// What could be made of the source. It can be explained, but must not be run.
    pub(crate) draft: Option<Box<Program>>,
}

impl fmt::Display for CompileError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.report.fmt(f)
    }
}

impl error::Error for CompileError {}
