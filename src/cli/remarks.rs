//! Prints notes and warnings, unless `--quiet` is given.

use clap::Args;

use super::failure::Failure;
use crate::host::console;
use crate::{CompileError, Diagnostic, Program, Stop, Style};

// Whether to show notes and warnings. Errors always show.
// As a doc comment, this would become the description of each subcommand that has it.
#[derive(Args, Clone, Copy, Debug, Default)]
pub(super) struct Remarks {
    /// Show no notes or warnings
    #[arg(short, long)]
    pub(super) quiet: bool,
}

type Compiled = Result<Program, CompileError>;

impl Remarks {
    pub(super) const NONE: Self = Self { quiet: true };

    /// Shows all that compiling found, in full.
    pub(super) fn in_full(self, compiled: Compiled) -> Result<Program, Failure> {
        let program = compiled
            .map_err(|error| if self.quiet { self.failure(&error) } else { error.into() })?;
        self.say(&program.report().draw(Style::Coloured));
        Ok(program)
    }

    /// Shows briefly what matters to someone who is using the program.
    pub(super) fn briefly(self, compiled: Compiled) -> Result<Program, Failure> {
        let program = compiled.map_err(|error| self.failure(&error))?;
        self.say(&program.report().draw_briefly(Style::Coloured));
        Ok(program)
    }

    /// The same, with some left for [`Self::after_run`].
    pub(super) fn before_run(self, compiled: Compiled) -> Result<Program, Failure> {
        let program = compiled.map_err(|error| self.failure(&error))?;
        self.say(&program.remarks_before_run(Style::Coloured));
        Ok(program)
    }

    pub(super) fn during_run(self, note: &Diagnostic, program: &Program) {
        self.say(&note.draw(Some(program.sources()), Style::Coloured));
    }

    /// Shows the rest. `make_room` is called first if they, or a failure, are to be shown.
    pub(super) fn after_run(
        self,
        program: &Program,
        mut result: Result<(), Stop>,
        make_room: impl FnOnce(),
    ) -> Result<(), Failure> {
        let warnings = program.remarks_after_run(result.as_mut().err(), Style::Coloured);
        if result.is_err() || !(self.quiet || warnings.is_empty()) {
            make_room();
        }
        self.say(&warnings);
        result.map_err(|stop| Failure::stopped(&stop, Some(program.sources())))
    }

    pub(super) fn note(self, message: String) {
        if !self.quiet {
            console::note(message);
        }
    }

    fn say(self, text: &str) {
        if !self.quiet {
            console::say(text);
        }
    }

    fn failure(self, error: &CompileError) -> Failure {
        let message = error.draw_for_run(self.quiet, Style::Coloured);
        Failure { status: error.cause.into(), message }
    }
}
