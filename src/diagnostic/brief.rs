//! Warnings in a few lines each, for someone who asked to run a program and not to check it.

use std::fmt::Write;

use super::wording::{counted, printable, visible};
use super::{Diagnostic, Report, Severity, Style};

impl Report {
    /// Draws the notes and warnings, each message once and without its source line. Advice is left out.
    pub(crate) fn draw_briefly(&self, style: Style) -> String {
        let report = self.only(&[Severity::Note, Severity::Warning]);
        let shown = report.diagnostics();
        let mut drawn = String::new();
        for (index, diagnostic) in shown.iter().enumerate() {
            let is_alike = |other: &&Diagnostic| other.message == diagnostic.message;
            if shown[..index].iter().any(|other| is_alike(&other)) {
                continue;
            }
            drawn += &diagnostic.heading_line();
            if let Some(label) = diagnostic.labels.first() {
                let place = printable(&self.sources().place(label.span).to_string());
                let others = match shown[index + 1..].iter().filter(is_alike).count() {
                    0 => String::new(),
                    count => format!(" (and at {})", counted(count, "more place")),
                };
                let _ = writeln!(drawn, "  {place}: {}{others}", visible(&label.message));
            }
            drawn += &diagnostic.hint_lines();
        }
        drawn.extend(report.omission().map(|note| note.heading_line()));
        style.apply(drawn)
    }
}
