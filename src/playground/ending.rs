//! How a run ends, as the page is told it.

use std::io::ErrorKind;

use serde_json::{Value as Json, json};

use super::positions::Positions;
use crate::{Diagnostic, Sources, Stop};

pub(super) enum Ending {
    Halted,
    Fault(Diagnostic),
    Limit(Diagnostic),
    /// It has read all of an input that is still open, and wants more.
    Input,
    /// The user stopped it.
    Stopped,
}

impl Ending {
    pub(super) fn of(stop: &Stop) -> Self {
        match stop {
            Stop::Input(error) if error.kind() == ErrorKind::WouldBlock => Self::Input,
            Stop::Interrupted => Self::Stopped,
            Stop::Limit(limit) => Self::Limit(
                limit.clone().hint("the playground sets this limit; the output so far is kept"),
            ),
            _ => Self::Fault(stop.diagnostic()),
        }
    }

    pub(super) fn json(&self, positions: &Positions, sources: &Sources) -> Json {
        let (kind, notice) = match self {
            Self::Halted => ("halted", None),
            Self::Fault(fault) => ("fault", Some(fault)),
            Self::Limit(limit) => ("limit", Some(limit)),
            Self::Input => ("input", None),
            Self::Stopped => ("stopped", None),
        };
        let notice = notice.map(|notice| positions.diagnostic(notice, sources));
        json!({ "kind": kind, "notice": notice })
    }
}
