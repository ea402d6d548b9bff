//! Holds what a run did against what its case expects.

use std::borrow::Cow;
use std::time::Duration;

use super::case::{Case, Compare, Expected};
use super::{flags, values};
use crate::diagnostic::wording::{byte_size, printable, quoted};
use crate::runtime::limits::TIME_LIMIT_REACHED;
use crate::source::encoding;

const DEFAULT_TIMEOUT: Duration = Duration::from_secs(30);

/// How many bytes more than is expected a case may write before it is stopped.
pub(crate) const MAX_SURPLUS: u64 = 1 << 20;

/// What a run did, as it looks from outside.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Observed {
    pub(crate) stdout: Vec<u8>,
    pub(crate) stderr: String,
    pub(crate) ending: Ending,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Ending {
    Status(i32),
    /// It was stopped after this long.
    TimedOut(Duration),
    /// It was stopped after this many bytes more than were expected.
    Flooded(u64),
    /// A signal ended it, as when the system runs out of memory.
    Killed,
}

impl Ending {
    pub(crate) const FAULT: Self = Self::Status(1);
    pub(crate) const BAD_USAGE: Self = Self::Status(2);
    pub(crate) const SOURCE_ERROR: Self = Self::Status(3);
    pub(crate) const LIMIT: Self = Self::Status(4);
}

impl Observed {
    /// The errors' messages, without their hints or the source that they quote.
    pub(crate) fn errors(&self) -> impl Iterator<Item = &str> {
        self.stderr.lines().filter_map(|line| line.strip_prefix("error: "))
    }

    /// Whether esorun stopped the program at its `--timeout`.
    pub(crate) fn reached_time_limit(&self) -> bool {
        self.ending == Ending::LIMIT
            && self.errors().any(|message| message.starts_with(TIME_LIMIT_REACHED))
    }

    /// A time limit that the case's flags did not ask for is a failure, whatever status it expects.
    pub(crate) fn minding_the_time_of(self, case: &Case) -> Self {
        match self.reached_time_limit() && !case.limits_its_own_time() {
            true => Self { ending: Ending::TimedOut(case.time_allowed()), ..self },
            false => self,
        }
    }
}

impl Case {
    /// How long it may run before it fails.
    pub(crate) fn time_allowed(&self) -> Duration {
        self.timeout.unwrap_or(DEFAULT_TIMEOUT)
    }

    /// Whether a `--timeout` among its flags comes first. That one ends in a status, which the
    /// case may expect.
    pub(crate) fn limits_its_own_time(&self) -> bool {
        flags::value_of(&self.flags, "timeout").is_some_and(|text| {
            values::seconds(text).ok().is_none_or(|own| own < self.time_allowed())
        })
    }
}

impl Expected {
    /// Why the run fails, or `None` if it passes. `stdout` is what [`Self::stdout`] holds or names.
    pub(crate) fn mismatch(&self, stdout: &[u8], observed: &Observed) -> Option<String> {
        let stderr_differs =
            |stderr: &String| !self.compare.accepts(stderr.as_bytes(), observed.stderr.as_bytes());
        Some(match observed.ending {
            Ending::TimedOut(limit) => format!("timed out after {} s", limit.as_secs_f64()),
            Ending::Flooded(surplus) => {
                format!("stopped after writing {} more output than expected", byte_size(surplus))
            }
            Ending::Killed => "killed by a signal".to_owned(),
            Ending::Status(status) if status != self.status => {
                format!("status {status}, expected {}", self.status)
            }
            _ if !self.compare.accepts(stdout, &observed.stdout) => "stdout differs".to_owned(),
            _ if self.stderr.as_ref().is_some_and(stderr_differs) => "stderr differs".to_owned(),
            _ => return self.missing_text(observed),
        })
    }

    /// The same for another interpreter, whose messages and statuses are its own affair.
    pub(crate) fn loose_mismatch(&self, stdout: &[u8], observed: &Observed) -> Option<String> {
        let ending = match observed.ending {
            Ending::Status(0) if self.status != 0 => {
                return Some("status 0, expected an error".to_owned());
            }
            Ending::Status(_) | Ending::Killed if self.status != 0 => Ending::Status(self.status),
            ending => ending,
        };
        let loose = Self { status: self.status, compare: self.compare, ..Self::default() };
        loose.mismatch(stdout, &Observed { ending, ..observed.clone() })
    }

    /// What `stderr-contains` or `error-contains` looks for in vain.
    pub(crate) fn missing_text(&self, observed: &Observed) -> Option<String> {
        if !observed.stderr.contains(&self.stderr_contains) {
            return Some(format!("stderr lacks {}", quoted(&self.stderr_contains)));
        }
        let text = printable(self.error_contains.as_ref()?);
        let is_found = observed.errors().any(|message| message.contains(&text));
        (!is_found).then(|| format!("no error's message has {}", quoted(&text)))
    }
}

impl Compare {
    pub(crate) fn accepts(self, expected: &[u8], actual: &[u8]) -> bool {
        self.normalise(expected) == self.normalise(actual)
    }

    /// The output without the differences that are forgiven.
    pub(crate) fn normalise(self, output: &[u8]) -> Cow<'_, [u8]> {
        if self == Self::Exact {
            return output.into();
        }
        let decoded = encoding::decode(output.to_vec(), None);
        let text = match decoded.had_mark && decoded.stray_byte.is_none() {
            true => decoded.text.as_bytes(),
            false => output.strip_prefix("\u{feff}".as_bytes()).unwrap_or(output),
        };
        let mut lines = Vec::with_capacity(text.len() + 1);
        let pieces = text.split(|&byte| byte == b'\n');
        let pieces = pieces.map(|piece| piece.strip_suffix(b"\r").unwrap_or(piece));
        for line in pieces.flat_map(|piece| piece.split(|&byte| byte == b'\r')) {
            let last = line.iter().rposition(|byte| !matches!(byte, b' ' | b'\t'));
            lines.extend(&line[..last.map_or(0, |index| index + 1)]);
            lines.push(b'\n');
        }
        // What follows the final line end is no line.
        if lines.ends_with(b"\n\n") {
            lines.pop();
        }
        lines.into()
    }
}

#[cfg(test)]
mod tests {
    use super::Compare::{Exact, Lines};

    #[test]
    fn lines_forgives_only_how_the_text_was_saved() {
        let same: [&[u8]; 6] = [
            b"a\r\nb\r\n",
            b"a\rb\r",
            b"a\nb",
            b"a \t\nb \n",
            b"\xef\xbb\xbfa\nb\n",
            b"\xff\xfea\0\n\0b\0",
        ];
        for text in same {
            assert!(Lines.accepts(text, b"a\nb\n") && Lines.accepts(b"a\nb\n", text), "{text:?}");
            assert!(!Exact.accepts(text, b"a\nb\n"));
        }
        let different: [&[u8]; 5] = [b" a\nb\n", b"a\n\nb\n", b"a\nb\n\n", b"a b\n", b"A\nb\n"];
        for text in different {
            assert!(!Lines.accepts(text, b"a\nb\n"), "{text:?}");
        }
        assert!(!Lines.accepts(b"\xfe", b"\xfd"));
    }
}
