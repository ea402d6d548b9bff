//! A submission's results, and what every report of scores does with them.

use std::collections::HashSet;
use std::io;

use crate::golden::outcome::{Failure, Outcome, Tally};

/// A report that takes a row at a time and keeps none in memory, so a class can be of any size.
pub(crate) trait Scores {
    fn add(&mut self, row: &Row) -> io::Result<()>;
    fn finish(&mut self, tally: Tally) -> io::Result<()>;
}

/// How much of a report's later part waits in memory, before the rest waits in a temporary file.
pub(super) const MAX_SPOOLED: usize = 64 << 10;

pub(crate) struct Row<'a> {
    pub(crate) program: String,
    /// The cases' names.
    pub(crate) cases: &'a [String],
    /// One for each case.
    pub(crate) outcomes: Vec<Outcome>,
}

impl Row<'_> {
    pub(super) fn tally(&self) -> Tally {
        Tally::of(&self.outcomes)
    }

    pub(super) fn results(&self) -> impl Iterator<Item = (&String, &Outcome)> {
        self.cases.iter().zip(&self.outcomes)
    }

    /// With the name of its case.
    pub(super) fn first_failure(&self) -> Option<(&String, &Failure)> {
        self.results().find_map(|(name, outcome)| Some((name, outcome.failure()?)))
    }
}

/// Tells equal names apart, as `name` and `name (2)`.
#[derive(Default)]
pub(super) struct UniqueNames(HashSet<String>);

impl UniqueNames {
    pub(super) fn of(&mut self, name: &str) -> String {
        let (mut unique, mut number) = (name.to_owned(), 1);
        while !self.0.insert(unique.clone()) {
            number += 1;
            unique = format!("{name} ({number})");
        }
        unique
    }
}
