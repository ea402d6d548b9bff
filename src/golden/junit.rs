//! JUnit XML.

use std::io;
use std::path::Path;
use std::time::Duration;

use quick_xml::Writer;
use quick_xml::events::{BytesDecl, BytesText, Event};

use super::{Case, Outcome, Problem, Verdict};
use crate::Style;
use crate::diagnostic::wording::printable_char;

/// A `testcase` element.
struct Entry<'a> {
    path: &'a Path,
    name: String,
    elapsed: Duration,
    /// The element's name (`failure` or `error`), its message and its text.
    trouble: Option<(&'static str, &'a str, String)>,
}

/// A report with a `testsuite` for each file.
pub(crate) fn junit(results: &[(&Case, &Outcome)], problems: &[Problem]) -> io::Result<Vec<u8>> {
    let cases = results.iter().map(|(case, outcome)| Entry {
        path: &case.path,
        name: case.name.clone().unwrap_or_else(|| case.title()),
        elapsed: outcome.elapsed,
        trouble: match &outcome.verdict {
            Verdict::Failed { summary, details } => {
                Some(("failure", summary.as_str(), details.clone()))
            }
            _ => None,
        },
    });
    let errors = problems.iter().map(|problem| Entry {
        path: &problem.path,
        name: problem.path.display().to_string(),
        elapsed: Duration::ZERO,
        trouble: Some(("error", problem.diagnostic.message.as_str(), problem.draw(Style::Plain))),
    });
    let entries: Vec<Entry<'_>> = cases.chain(errors).collect();

    let mut writer = Writer::new_with_indent(Vec::new(), b' ', 2);
    writer.write_event(Event::Decl(BytesDecl::new("1.0", Some("UTF-8"), None)))?;
    group(&mut writer, "testsuites", "esorun", &entries, |writer| {
        entries.chunk_by(|first, second| first.path == second.path).try_for_each(|suite| {
            group(writer, "testsuite", &suite[0].path.display().to_string(), suite, |writer| {
                suite.iter().try_for_each(|entry| entry.write(writer))
            })
        })
    })?;
    Ok([writer.into_inner(), b"\n".to_vec()].concat())
}

fn group(
    writer: &mut Writer<Vec<u8>>,
    tag: &str,
    name: &str,
    entries: &[Entry<'_>],
    content: impl FnOnce(&mut Writer<Vec<u8>>) -> io::Result<()>,
) -> io::Result<()> {
    let count = |kind: &str| {
        entries
            .iter()
            .filter(|entry| entry.trouble.as_ref().is_some_and(|trouble| trouble.0 == kind))
            .count()
    };
    let attributes = [
        ("name", legal(name)),
        ("tests", entries.len().to_string()),
        ("failures", count("failure").to_string()),
        ("errors", count("error").to_string()),
        ("time", seconds(entries.iter().map(|entry| entry.elapsed).sum())),
    ];
    let element = writer
        .create_element(tag)
        .with_attributes(attributes.iter().map(|(key, value)| (*key, value.as_str())));
    element.write_inner_content(content).map(drop)
}

impl Entry<'_> {
    fn write(&self, writer: &mut Writer<Vec<u8>>) -> io::Result<()> {
        let attributes = [
            ("name", legal(&self.name)),
            ("classname", legal(&self.path.display().to_string())),
            ("time", seconds(self.elapsed)),
        ];
        let element = writer
            .create_element("testcase")
            .with_attributes(attributes.iter().map(|(key, value)| (*key, value.as_str())));
        let Some((kind, message, text)) = &self.trouble else {
            return element.write_empty().map(drop);
        };
        let trouble = |writer: &mut Writer<Vec<u8>>| {
            let element =
                writer.create_element(*kind).with_attribute(("message", legal(message).as_str()));
            element.write_text_content(BytesText::new(&legal(text))).map(drop)
        };
        element.write_inner_content(trouble).map(drop)
    }
}

fn seconds(duration: Duration) -> String {
    format!("{:.3}", duration.as_secs_f64())
}

/// XML forbids most control characters and two noncharacters, even as references.
fn legal(text: &str) -> String {
    let legal_char = |character: char| match character {
        '\n' => character,
        '\u{fffe}' | '\u{ffff}' => char::REPLACEMENT_CHARACTER,
        _ => printable_char(character),
    };
    text.chars().map(legal_char).collect()
}
