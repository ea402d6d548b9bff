//! The notes and warnings that go with a run.

use clap::Args;

use super::failure::Failure;
use crate::diagnostic::Topic;
use crate::host::console;
use crate::{CompileError, Diagnostic, Program, Report, Severity, Stop};

/// Whether to show notes and warnings. Errors always show.
#[derive(Args, Clone, Copy, Debug, Default)]
pub(super) struct Remarks {
    /// Show no notes or warnings
    #[arg(short, long)]
    pub(super) quiet: bool,
}

impl Remarks {
    pub(super) const NONE: Self = Self { quiet: true };

    /// Shows all that compiling found, in full.
    pub(super) fn in_full(
        self,
        compiled: Result<Program, CompileError>,
    ) -> Result<Program, Failure> {
        if self.quiet {
            return compiled.map_err(errors_alone);
        }
        Ok(compiled.inspect(|program| console::show_report(program.report()))?)
    }

    /// Shows briefly what matters to someone who is using the program.
    pub(super) fn briefly(
        self,
        compiled: Result<Program, CompileError>,
    ) -> Result<Program, Failure> {
        self.say(compiled.as_ref().map_or_else(|error| &error.report, Program::report));
        compiled.map_err(errors_alone)
    }

    /// The same, but a warning that foretells a fault is left for [`Self::after_run`].
    pub(super) fn before_run(
        self,
        compiled: Result<Program, CompileError>,
    ) -> Result<Program, Failure> {
        let Ok(program) = compiled else { return self.briefly(compiled) };
        self.say(&program.report().without(|each| each.topic == Topic::Fault));
        Ok(program)
    }

    pub(super) fn note(self, message: String) {
        if !self.quiet {
            console::note(message);
        }
    }

    pub(super) fn during_run(self, note: &Diagnostic, program: &Program) {
        if !self.quiet {
            console::show(note, Some(program.sources()));
        }
    }

    /// The warnings that foretold a fault, less the one that came true.
    pub(super) fn after_run(self, program: &Program, stop: Option<&Stop>) -> String {
        let came_true = |warning: &Diagnostic| match stop {
            Some(Stop::Fault(fault)) => {
                fault.message == warning.message
                    || fault.labels.iter().any(|label| Some(label.span) == warning.span())
            }
            _ => false,
        };
        let left = program.report().without(|each| each.topic != Topic::Fault || came_true(each));
        self.drawn(&left.without_omissions())
    }

    fn say(self, report: &Report) {
        console::say(&self.drawn(report));
    }

    fn drawn(self, report: &Report) -> String {
        if self.quiet { String::new() } else { report.without_advice().draw_briefly() }
    }
}

fn errors_alone(mut error: CompileError) -> Failure {
    error.report = error.report.only(&[Severity::Error]);
    error.into()
}
