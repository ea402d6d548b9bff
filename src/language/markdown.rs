//! Finds the Markdown that was copied along with a program, from a web page or a chat.

use crate::diagnostic::Topic;
use crate::{Diagnostic, Source, Span};

/// The warning for a source that has such Markdown. Its offsets start at `first`.
pub(super) fn warning(source: &Source, first: usize) -> Option<Diagnostic> {
    let text = source.text()[source.code_start()..].trim();
    let (what, marks) = match fences(text) {
        Some(fences) => ("a Markdown code fence", fences),
        None => ("Markdown's backticks", backticks(text)?),
    };
    let warning = Diagnostic::warning(format!("the program was pasted with {what} around it"))
        .hint("it runs just as it is written, Markdown and all; keep only what is inside")
        .about(Topic::Markdown);
    Some(marks.into_iter().fold(warning, |warning, mark| {
        warning.label(Span::of_part(mark, source.text()).shifted(first), "delete this")
    }))
}

/// The lines that open and close a block of code, or the one of them that was copied.
fn fences(text: &str) -> Option<Vec<&str>> {
    let lines = || text.split(['\n', '\r']).map(str::trim);
    let has_backticks = memchr::memmem::find(text.as_bytes(), b"```").is_some();
    if !has_backticks {
        // A row of tildes is more often a rule in a comment, so it takes both ends to tell.
        let ends = text.starts_with("~~~").then(|| lines().next().zip(lines().next_back()))??;
        let is_block = is_fence(ends.0, '~') && ends.1 == "~~~" && text.len() > ends.0.len();
        return is_block.then(|| vec![ends.0, ends.1]);
    }
    let found: Vec<&str> = lines().filter(|line| is_fence(line, '`')).take(2).collect();
    let at_an_end = lines().take(1).chain(lines().next_back()).any(|line| is_fence(line, '`'));
    // A fence further in may be part of a comment, unless there is only prose outside the fences.
    let mut inside = false;
    let amid_prose = found.len() == 2
        && lines().all(|line| {
            inside ^= is_fence(line, '`');
            inside || is_fence(line, '`') || is_prose(line)
        });
    (at_an_end || amid_prose).then_some(found)
}

/// Three or more of `mark`, and perhaps a language's name.
fn is_fence(line: &str, mark: char) -> bool {
    let name = line.trim_start_matches(mark);
    line.len() - name.len() >= 3
        && name.trim_start().chars().all(|c| c.is_ascii_alphanumeric() || "-_.".contains(c))
}

fn is_prose(line: &str) -> bool {
    let letters = line.chars().filter(|c| c.is_alphabetic()).count();
    2 * letters >= line.chars().filter(|c| !c.is_whitespace()).count()
}

/// The backticks at both ends of the text.
fn backticks(text: &str) -> Option<Vec<&str>> {
    let opening = &text[..text.len() - text.trim_start_matches('`').len()];
    let closing = &text[text.trim_end_matches('`').len()..];
    let code = text.trim_matches('`');
    let is_wrapped =
        |line: &str| line.matches('`').count() == 2 && !line.trim().trim_matches('`').contains('`');
    // Prose may start with one piece of `code` and end with another.
    let is_one_piece =
        !code.contains('`') || !code.contains(char::is_alphabetic) || text.lines().all(is_wrapped);
    (!opening.is_empty() && !closing.is_empty() && !code.is_empty() && is_one_piece)
        .then(|| vec![opening, closing])
}

#[cfg(test)]
mod tests {
    use super::*;

    fn marks(text: &str) -> Vec<&str> {
        let labels = warning(&Source::new("", text), 0).map(|warning| warning.labels);
        labels.iter().flatten().map(|label| &text[label.span.range()]).collect()
    }

    #[test]
    fn markdown_around_a_program_is_found() {
        assert_eq!(marks("\r\n  ```wiwh-ih\r\n+.\r\n  ```\r\n"), ["```wiwh-ih", "```"]);
        assert_eq!(marks("Try this:\n````\n+.\n````\nIt prints 1."), ["````", "````"]);
        assert_eq!(marks("~~~ bf\n+.\n~~~"), ["~~~ bf", "~~~"]);
        assert_eq!(marks("#!/bin/esorun\n```\n+."), ["```"]);
        assert_eq!(marks("+.\n```\n"), ["```"]);
        assert_eq!(marks("`+.`\n"), ["`", "`"]);
        assert_eq!(marks("`unit One.`\n`P unit.`"), ["`", "`"]);
        assert_eq!(marks("```98W;```"), ["```", "```"]);
    }

    #[test]
    fn comments_and_operators_are_left_alone() {
        for text in [
            "[ Usage:\n```\nrun it\n```\n]\n++.",
            "Title\n~~~\n+.\n~~~",
            "~~~~~~~~\n+.\n~~~~~~~~",
            "~~~",
            "`1 2+:",
            "1 2 3\n```\n:",
            "`one` and `two`",
            "`",
            "",
        ] {
            assert_eq!(marks(text), [""; 0], "{text}");
        }
    }
}
