//! Why a run ended early.

use std::{error, fmt, io};

use crate::{Diagnostic, Span};

/// Why a program stopped before its end.
#[derive(Debug)]
#[non_exhaustive]
pub enum Stop {
    /// The program did something that its language forbids.
    Fault(Box<Diagnostic>),
    /// The program reached one of its [`Limits`](crate::Limits).
    Limit(Box<Diagnostic>),
    /// Its [`Interrupt`](crate::Interrupt) was raised.
    Interrupted,
    /// Its input could not be read.
    Input(io::Error),
    /// Its output could not be written.
    Output(io::Error),
}

impl Stop {
    /// A fault of the program's own.
    #[cold]
    pub fn fault(diagnostic: Diagnostic) -> Self {
        Self::Fault(Box::new(diagnostic))
    }

    /// A limit reached.
    #[cold]
    pub fn limit(diagnostic: Diagnostic) -> Self {
        Self::Limit(Box::new(diagnostic))
    }

    /// What to tell the user.
    pub fn diagnostic(&self) -> Diagnostic {
        match self {
            Self::Fault(diagnostic) | Self::Limit(diagnostic) => (**diagnostic).clone(),
            Self::Interrupted => Diagnostic::error("the run was interrupted"),
            Self::Input(error) => Diagnostic::error(format!("cannot read the input: {error}")),
            Self::Output(error) => Diagnostic::error(format!("cannot write the output: {error}")),
        }
    }

    /// Gives a limit the place where it was reached.
    #[cold]
    pub(crate) fn at(self, span: Span) -> Self {
        match self {
            Self::Limit(diagnostic) if diagnostic.labels.is_empty() => {
                Self::limit(diagnostic.label(span, "stopped here"))
            }
            other => other,
        }
    }
}

impl fmt::Display for Stop {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.diagnostic().message)
    }
}

impl error::Error for Stop {}
