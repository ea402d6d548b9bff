//! All the files of one program.

use std::sync::Arc;

use super::{Place, Source, Span};

/// The files of a program, laid end to end so that one [`Span`] type serves for all.
#[derive(Clone, Debug)]
pub struct Sources {
    /// Each file after its first offset, in order.
    files: Vec<(usize, Arc<Source>)>,
}

impl Sources {
    pub(crate) fn new(main: Arc<Source>) -> Self {
        Self { files: vec![(0, main)] }
    }

    /// The file that was compiled, as opposed to those it calls.
    pub fn main(&self) -> &Source {
        &self.files[0].1
    }

    /// The text that `span` covers.
    pub fn text(&self, span: Span) -> &str {
        let (source, span) = self.find(span);
        source.text().get(span.range()).unwrap_or_default()
    }

    /// The file, line and column where `span` starts.
    pub fn place(&self, span: Span) -> Place<'_> {
        let (source, span) = self.find(span);
        let (line, column) = source.line_and_column(span.start());
        Place { source, line, column }
    }

    /// The file that holds `span`, and the span as offsets in that file's text.
    pub fn find(&self, span: Span) -> (&Source, Span) {
        let index = self.files.partition_point(|(first, _)| *first <= span.start()) - 1;
        let (first, source) = &self.files[index];
        (source, Span::new(span.start() - first, span.end().max(span.start()) - first))
    }

    /// Adds a file and returns its first offset.
    pub(crate) fn add(&mut self, source: Arc<Source>) -> usize {
        // The gap keeps the end of one file apart from the start of the next.
        let first = self.end() + 1;
        self.files.push((first, source));
        first
    }

    pub(crate) fn end(&self) -> usize {
        self.files.last().map_or(0, |(first, source)| first + source.text().len())
    }
}
