//! Draws a diagnostic with ariadne.
//!
//! ariadne prints whole lines as they are, so it is given short, printable excerpts in place of
//! the files, and the headings that it derives from them are then replaced with the true places.

use ariadne::{Color, Fmt, FnCache, ReportKind};

use super::excerpt::Excerpt;
use super::wording::{printable, visible};
use super::{Diagnostic, Severity};
use crate::Sources;

/// Whether to draw in colour.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Style {
    /// Text alone.
    Plain,
    /// Text with ANSI colours.
    Coloured,
}

impl Style {
    /// Text that was drawn in colour, in this style.
    pub(super) fn apply(self, coloured: String) -> String {
        match self {
            Self::Plain => anstream::adapter::strip_str(&coloured).to_string(),
            Self::Coloured => coloured,
        }
    }
}

/// ariadne sizes its margin by an excerpt's own line count, so blank lines go before the one shown.
const MAX_BLANK_LINES: usize = 99_999;

impl Diagnostic {
    /// The diagnostic as lines of text, with its places shown if `sources` are given.
    ///
    /// Long lines are cut to a window, and control characters are replaced with visible ones.
    pub fn draw(&self, sources: Option<&Sources>, style: Style) -> String {
        let drawn = match sources {
            Some(sources) if !self.labels.is_empty() => self.draw_with_places(sources),
            _ => self.draw_alone(),
        };
        style.apply(drawn).lines().flat_map(|line| [line.trim_end(), "\n"]).collect()
    }

    fn colour(&self) -> Color {
        match self.severity {
            Severity::Error => Color::Red,
            Severity::Warning | Severity::Advice => Color::Yellow,
            Severity::Note => Color::Cyan,
        }
    }

    fn draw_alone(&self) -> String {
        self.heading_line() + &self.hint_lines()
    }

    pub(super) fn heading_line(&self) -> String {
        let heading = format!("{}:", self.severity.heading()).fg(self.colour());
        format!("{heading} {}\n", visible(&self.message))
    }

    pub(super) fn hint_lines(&self) -> String {
        let line = |hint: &String| format!("  {} {}\n", "Help:".fg(Color::Cyan), visible(hint));
        self.hints.iter().map(line).collect()
    }

    fn draw_with_places(&self, sources: &Sources) -> String {
        let mut excerpts: Vec<Excerpt> = Vec::new();
        let mut labels = Vec::new();
        for label in &self.labels {
            let known = excerpts.iter().position(|excerpt| excerpt.shows_start_of(label.span));
            let index = known.unwrap_or_else(|| {
                excerpts.push(Excerpt::around(label.span, sources));
                excerpts.len() - 1
            });
            let lead = blank_lines(&excerpts[index]);
            let characters = excerpts[index].characters_of(label.span, sources);
            labels.push((
                (placeholder(index), lead + characters.start..lead + characters.end),
                index,
                label,
            ));
        }

        let kind = ReportKind::Custom(self.severity.heading(), self.colour());
        let mut report =
            ariadne::Report::build(kind, labels[0].0.clone()).with_message(visible(&self.message));
        for (position, (span, index, label)) in labels.into_iter().enumerate() {
            // Drawing a line's labels from the right keeps their arrows from crossing.
            let order = (index << 20) as i32 - span.1.start as i32;
            report.add_label(
                ariadne::Label::new(span)
                    .with_message(visible(&label.message))
                    .with_order(order)
                    .with_color(if position == 0 { self.colour() } else { Color::Cyan }),
            );
        }
        report.with_helps(self.hints.iter().map(|hint| visible(hint)));

        let files = excerpts.iter().enumerate().map(|(index, excerpt)| {
            let lead = blank_lines(excerpt);
            let file = ariadne::Source::from("\n".repeat(lead) + &excerpt.text);
            (placeholder(index), file.with_display_line_offset(excerpt.line - 1 - lead))
        });
        let cache = FnCache::new(|_: &String| Err::<String, ()>(())).with_sources(files.collect());
        let mut drawn = Vec::new();
        if report.finish().write(cache, &mut drawn).is_err() {
            return self.draw_alone();
        }
        with_true_places(String::from_utf8_lossy(&drawn).into_owned(), &excerpts)
    }
}

fn blank_lines(excerpt: &Excerpt) -> usize {
    (excerpt.line - 1).min(MAX_BLANK_LINES)
}

/// A name for an excerpt that no printable text holds.
fn placeholder(index: usize) -> String {
    format!("\0{index}\0")
}

fn with_true_places(mut drawn: String, excerpts: &[Excerpt]) -> String {
    for (index, excerpt) in excerpts.iter().enumerate() {
        let name = placeholder(index);
        while let Some(start) = drawn.find(&name) {
            let after = &drawn[start + name.len()..];
            let rest = after.trim_start_matches(|c: char| c == ':' || c.is_ascii_digit());
            drawn.replace_range(start..drawn.len() - rest.len(), &printable(&excerpt.place));
        }
    }
    drawn
}
