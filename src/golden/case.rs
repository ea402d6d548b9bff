//! A test case, whichever form it was written in.

use std::ops::Range;
use std::path::PathBuf;
use std::sync::Arc;

use crate::{Diagnostic, Source, Sources, Span, Style};

#[derive(Debug)]
pub(crate) struct Case {
    /// The suite, or for a sidecar the program.
    pub(crate) path: PathBuf,
    /// The case's name in its suite.
    pub(crate) name: Option<String>,
    pub(super) program: ProgramText,
    pub(super) lang: Option<String>,
    pub(super) flags: Vec<String>,
    pub(super) arguments: Vec<String>,
    pub(super) stdin: Bytes,
    pub(super) stdout: Bytes,
    pub(super) status: i32,
    pub(super) stderr_contains: String,
    /// Where its expectations are in its suite's text.
    pub(super) layout: Option<Layout>,
}

#[derive(Debug)]
pub(super) enum ProgramText {
    Inline(String),
    File(PathBuf),
}

#[derive(Debug)]
pub(super) enum Bytes {
    Inline(Vec<u8>),
    File(PathBuf),
}

/// Ranges in a suite's text, once its line ends have been made LF.
#[derive(Debug, Default)]
pub(super) struct Layout {
    /// The key and the value of `stdout` or `stdout-hex`.
    pub(super) stdout: Option<(Range<usize>, Range<usize>)>,
    pub(super) status: Option<Range<usize>>,
    /// The case's last key and its value, after which new keys go.
    pub(super) last: (Range<usize>, Range<usize>),
}

impl Case {
    /// What reports call it, and what `--filter` searches.
    pub(crate) fn title(&self) -> String {
        match &self.name {
            Some(name) => format!("{}: {name}", self.path.display()),
            None => self.path.display().to_string(),
        }
    }
}

/// Something that keeps cases from being run.
#[derive(Debug)]
pub(crate) struct Problem {
    pub(crate) path: PathBuf,
    pub(crate) diagnostic: Diagnostic,
    sources: Option<Sources>,
}

impl Problem {
    pub(crate) fn new(path: impl Into<PathBuf>, diagnostic: Diagnostic) -> Self {
        Self { path: path.into(), diagnostic, sources: None }
    }

    pub(super) fn in_suite(
        suite: &Arc<Source>,
        range: Range<usize>,
        diagnostic: Diagnostic,
    ) -> Self {
        let diagnostic = diagnostic.label(Span::from(range), "here");
        Self { path: suite.name().into(), diagnostic, sources: Some(Sources::new(suite.clone())) }
    }

    pub(crate) fn draw(&self, style: Style) -> String {
        self.diagnostic.draw(self.sources.as_ref(), style)
    }
}
