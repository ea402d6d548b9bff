//! The commands, and how their text is read.

use std::fmt;

use unicode_normalization::UnicodeNormalization;

use crate::diagnostic::wording::{did_you_mean, quoted, shortened, typographic};

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Command {
    Semitones(i32),
    /// A move too far for any tape is held at the limit of the type.
    Cents(i32),
    Sampled {
        label: String,
        target: String,
    },
    /// `kind` is one of [`LABEL_KINDS`], which all mean the same.
    Label {
        kind: &'static str,
        name: String,
    },
    FastForward,
    Reversed,
    Listen,
    Play,
    /// Made by pixels, never by text.
    Call(String),
}

/// Whether the spaces in a command can be trusted. A recogniser adds and drops them.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Spacing {
    Exact,
    Loose,
}

const LABEL_KINDS: [&str; 3] = ["Artist", "Song", "Album"];

const FIXED: [(&str, Command); 4] = [
    ("Fast-forward", Command::FastForward),
    ("Reversed", Command::Reversed),
    ("Listen closely", Command::Listen),
    ("Let's play it again", Command::Play),
];

pub(crate) fn parse(text: &str, spacing: Spacing) -> Option<Command> {
    let text = text.split_whitespace().collect::<Vec<_>>().join(" ");
    let after = |words: &str| strip_words(&text, words, spacing);
    if let Some((_, command)) = FIXED.into_iter().find(|(words, _)| after(words) == Some("")) {
        return Some(command);
    }
    if let Some(rest) = after("this sampled ") {
        return sampled(rest.trim_start(), spacing);
    }
    let label = LABEL_KINDS.into_iter().find_map(|kind| {
        let name = strip_words(after(kind)?, ":", spacing)?.trim_start();
        (!name.is_empty()).then(|| Command::Label { kind, name: name.to_owned() })
    });
    label.or_else(|| {
        signed(after("+").map(|rest| (1, rest)).or(after("-").map(|rest| (-1, rest)))?, spacing)
    })
}

/// What labels that count as the same have in common.
pub(crate) fn label_key(name: &str) -> String {
    if name.is_ascii() {
        name.to_ascii_lowercase()
    } else {
        // Going by way of capitals also folds `ß` and the two forms of sigma.
        name.to_uppercase().to_lowercase().replace(['’', '‘'], "'").nfc().collect()
    }
}

/// `text` after `words`, whatever their case and whichever dash or apostrophe they are typed with.
fn strip_words<'a>(text: &'a str, words: &str, spacing: Spacing) -> Option<&'a str> {
    let loose = spacing == Spacing::Loose;
    words.chars().filter(|&expected| !(loose && expected == ' ')).try_fold(
        text,
        |rest, expected| {
            let mut rest = if loose { rest.trim_start() } else { rest }.chars();
            plain(rest.next()?).eq_ignore_ascii_case(&expected).then_some(rest.as_str())
        },
    )
}

fn plain(character: char) -> char {
    typographic(character).map_or(character, |(_, ascii)| ascii)
}

fn sampled(text: &str, spacing: Spacing) -> Option<Command> {
    let dashes = || text.match_indices(|character| plain(character) == '-');
    let sides = |(index, dash): (usize, &str)| (&text[..index], &text[index + dash.len()..]);
    // The dash with the most spaces beside it wins, then a true hyphen, then the first.
    let spaces = |(label, target): (&str, &str)| {
        u8::from(label.ends_with(' ')) + u8::from(target.starts_with(' '))
    };
    let (label, target) =
        sides(dashes().min_by_key(|&dash| (2 - spaces(sides(dash)), dash.1 != "-"))?);
    let well_spaced = spacing == Spacing::Loose || spaces((label, target)) == 2;
    let (label, target) = (label.trim_end().to_owned(), target.trim_start().to_owned());
    (well_spaced && !label.is_empty() && !target.is_empty())
        .then_some(Command::Sampled { label, target })
}

fn signed((sign, text): (i32, &str), spacing: Spacing) -> Option<Command> {
    let unit = text.trim_start_matches(|c: char| {
        c.is_ascii_digit() || (c == ' ' && spacing == Spacing::Loose)
    });
    let digits = || {
        text[..text.len() - unit.len()]
            .chars()
            .filter_map(|c| c.to_digit(10))
            .map(|digit| digit as i32)
    };
    digits().next()?;
    let is = |name: &str| {
        let ending = strip_words(unit, name, spacing);
        ending.is_some_and(|ending| {
            ending.is_empty() || strip_words(ending, "s", spacing) == Some("")
        })
    };
    let exact =
        digits().try_fold(0_i32, |number, digit| number.checked_mul(10)?.checked_add(digit));
    if is(" semitone") {
        let wrapped = || digits().fold(0, |number, digit| (number * 10 + digit) % 256);
        Some(Command::Semitones(sign * exact.unwrap_or_else(wrapped)))
    } else {
        is(" cent").then(|| Command::Cents(sign * exact.unwrap_or(i32::MAX)))
    }
}

/// A command further on in `text`, which a missing `::` or `/` has made part of it.
pub(super) fn swallowed(text: &str) -> Option<&str> {
    let later = text.split('/').flat_map(|part| part.split("::")).skip(1);
    later.map(str::trim).find(|part| parse(part, Spacing::Exact).is_some())
}

/// A hint for text that is no command.
pub(super) fn suggest(text: &str) -> String {
    if let Some(command) = swallowed(text) {
        return format!("is `::` missing? {} is a command of its own", quoted(command));
    }
    let text = shortened(text.trim(), 100);
    let number: String = text.chars().filter(char::is_ascii_digit).collect();
    let sign = if text.chars().next().map(plain) == Some('-') { '-' } else { '+' };
    let mut candidates: Vec<String> = FIXED.iter().map(|(words, _)| words.to_lowercase()).collect();
    if !number.is_empty() {
        let plural = if number == "1" { "" } else { "s" };
        candidates
            .extend(["semitone", "cent"].map(|unit| format!("{sign}{number} {unit}{plural}")));
    }
    if let Some((_, name)) = text.split_once([':', ' ']).filter(|(_, name)| !name.trim().is_empty())
    {
        candidates
            .extend(LABEL_KINDS.map(|kind| format!("{}: {}", kind.to_lowercase(), name.trim())));
    }
    if let [_, _, rest] = text.splitn(3, ' ').collect::<Vec<_>>()[..]
        && let Some(Command::Sampled { label, target }) = sampled(rest, Spacing::Loose)
    {
        candidates.push(format!("this sampled {label} - {target}"));
    }
    did_you_mean(&text, candidates.iter().map(String::as_str)).unwrap_or_else(|| {
        "the commands are `±N semitones`, `±N cents`, `this sampled A - B`, `artist: A`, `song: A`, \
         `album: A`, `fast-forward`, `reversed`, `listen closely` and `let's play it again`"
            .to_owned()
    })
}

impl Command {
    /// The names of the labels that it places or binds.
    pub(crate) fn labels_mut(&mut self) -> impl Iterator<Item = &mut String> {
        let names = match self {
            Self::Sampled { label, target } => [Some(label), Some(target)],
            Self::Label { name, .. } => [Some(name), None],
            _ => [None, None],
        };
        names.into_iter().flatten()
    }

    /// Whether the two commands do the same, however their labels are spelt.
    pub(crate) fn means(&self, other: &Self) -> bool {
        let [own, other] = [self, other].map(|command| {
            let mut command = command.clone();
            command.labels_mut().for_each(|name| *name = label_key(name));
            command
        });
        own == other
    }
}

/// The command's text in its usual spelling. A call has none.
impl fmt::Display for Command {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let plural = |number: &i32| if number.abs() == 1 { "" } else { "s" };
        match self {
            Self::Semitones(number) => write!(f, "{number:+} semitone{}", plural(number)),
            Self::Cents(number) => write!(f, "{number:+} cent{}", plural(number)),
            Self::Sampled { label, target } => write!(f, "This sampled {label} - {target}"),
            Self::Label { kind, name } => write!(f, "{kind}: {name}"),
            _ => f.write_str(
                FIXED.iter().find(|(_, command)| command == self).map_or("", |(words, _)| words),
            ),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_recogniser_may_add_or_drop_spaces() {
        let read = |text| parse(text, Spacing::Loose).map(|command| command.to_string());
        assert_eq!(read("+ 4 8Semi tones").unwrap(), "+48 semitones");
        assert_eq!(read("Listenclosely").unwrap(), "Listen closely");
        assert_eq!(read("Thissampled Jay-Z -Low Tide").unwrap(), "This sampled Jay-Z - Low Tide");
        assert_eq!(read("Song : x").unwrap(), "Song: x");
        assert_eq!(parse("Listenclosely", Spacing::Exact), None);
        assert_eq!(parse("this sampled a-b", Spacing::Exact), None);
    }
}
