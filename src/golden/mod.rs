//! Golden-output tests: finding cases, running each in a process of its own, and reporting.

mod case;
mod diff;
mod discover;
mod execute;
mod junit;
mod suite;
mod update;
mod verdict;

use std::collections::BTreeMap;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::mpsc;
use std::thread;

pub(crate) use case::{Case, Problem};
pub(crate) use discover::{Found, discover};
pub(crate) use execute::Runner;
pub(crate) use junit::junit;
pub(crate) use update::{refuse_conflicts, update};
pub(crate) use verdict::{Outcome, Verdict};

use crate::host::progress::Progress;
use crate::host::signals;

/// Runs cases on `jobs` threads, and calls `report` with each outcome in the cases' order.
///
/// The run ends early on Ctrl-C, or if `report` fails.
pub(crate) fn run_all<E>(
    cases: &[Case],
    runner: &Runner,
    jobs: usize,
    mut report: impl FnMut(&Case, Outcome, &Progress) -> Result<(), E>,
) -> Result<(), E> {
    let (next, progress) = (AtomicUsize::new(0), Progress::new());
    thread::scope(|scope| {
        let (sender, outcomes) = mpsc::channel();
        for _ in 0..jobs.min(cases.len()) {
            let (sender, next) = (sender.clone(), &next);
            scope.spawn(move || {
                while let index = next.fetch_add(1, Ordering::Relaxed)
                    && let Some(case) = cases.get(index)
                    && let outcome = verdict::judge(case, runner)
                    && !signals::interrupt().is_raised()
                    && sender.send((index, outcome)).is_ok()
                {}
            });
        }
        drop(sender);

        let (mut early, mut reported) = (BTreeMap::new(), 0);
        loop {
            match outcomes.recv_timeout(std::time::Duration::from_millis(100)) {
                Ok((index, outcome)) => drop(early.insert(index, outcome)),
                Err(mpsc::RecvTimeoutError::Timeout) => {}
                Err(mpsc::RecvTimeoutError::Disconnected) => return Ok(()),
            }
            while let Some(outcome) = early.remove(&reported) {
                report(&cases[reported], outcome, &progress)?;
                reported += 1;
            }
            progress.show(|| format!("{} of {} cases done", reported + early.len(), cases.len()));
        }
    })
}
