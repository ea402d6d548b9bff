//! Running a step at a time.

use std::fmt;

use super::erased::AnyMachine;
use crate::{Panel, Runtime, Span, Stop};

/// A run that takes one step at a time. A clone is a checkpoint to go back to.
pub struct Stepper {
    machine: Box<dyn AnyMachine>,
    steps: u64,
    /// Whether the program has halted or stopped.
    over: bool,
}

impl Stepper {
    pub(super) fn new(
        machine: Box<dyn AnyMachine>,
        runtime: &mut Runtime<'_>,
    ) -> Result<Self, Stop> {
        let mut stepper = Self { machine, steps: 0, over: false };
        // An empty program halts without a step.
        stepper.advance(runtime, 0, &mut |_| false)?;
        Ok(stepper)
    }

    /// How many steps have been taken.
    pub fn steps(&self) -> u64 {
        self.steps
    }

    /// The source of the next step, or `None` once the program has halted or stopped.
    pub fn next_span(&self) -> Option<Span> {
        if self.over { None } else { self.machine.next_span() }
    }

    /// What the next step will do, if there is one.
    pub fn next_operation(&self) -> Option<String> {
        self.next_span().map(|_| self.machine.next_operation())
    }

    /// The program's data as it is now.
    pub fn state(&self) -> Vec<Panel> {
        self.machine.state()
    }

    /// Takes the next step, if there is one, and flushes what it wrote.
    pub fn step(&mut self, runtime: &mut Runtime<'_>) -> Result<(), Stop> {
        self.advance(runtime, self.steps + 1, &mut |_| false)
    }

    /// Steps until `until` steps have been taken in all, or `pause` accepts the next one.
    pub(crate) fn advance(
        &mut self,
        runtime: &mut Runtime<'_>,
        until: u64,
        pause: &mut dyn FnMut(Span) -> bool,
    ) -> Result<(), Stop> {
        if self.over {
            return Ok(());
        }
        let mut result = self.machine.advance(runtime, &mut self.steps, until, pause);
        self.over = result.is_err() || self.machine.next_span().is_none();
        if self.over && result.is_ok() {
            result = self.machine.finish(runtime);
        }
        runtime.flush().and(result)
    }

    pub(crate) fn footprint(&self) -> usize {
        self.machine.footprint()
    }
}

impl Clone for Stepper {
    fn clone(&self) -> Self {
        Self { machine: self.machine.duplicate(), ..*self }
    }
}

impl fmt::Debug for Stepper {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Stepper")
            .field("steps", &self.steps)
            .field("next", &self.next_span())
            .finish()
    }
}
