//! The five versions of the language.

use crate::{OptionSpec, Source};

const NAMES: [&str; 5] = ["0.0", "0.1", "1.0", "1.1", "2.0"];

pub(super) const OPTION: OptionSpec = OptionSpec::new(
    "dialect",
    "0.0|0.1|1.0|1.1|2.0",
    "The version of MAWP; the guess is 1.1 unless the source needs 2.0",
    "guess",
)
.with_suggestions(&NAMES);

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Dialect {
    V0_0,
    V0_1,
    V1_0,
    V1_1,
    V2_0,
}

impl Dialect {
    pub(super) fn named(name: &str) -> Option<Self> {
        let all = [Self::V0_0, Self::V0_1, Self::V1_0, Self::V1_1, Self::V2_0];
        all.into_iter().find(|dialect| dialect.name() == name)
    }

    pub(super) fn name(self) -> &'static str {
        NAMES[self as usize]
    }

    /// Whether an operator of some dialect is one in this dialect.
    pub(super) fn has(self, operator: u8) -> bool {
        self >= match operator {
            b'~' | b'(' | b')' | b'<' | b'>' | b'_' => Self::V0_1,
            b'{' | b'}' | b'@' => Self::V1_0,
            b'/' | b'\\' => Self::V1_1,
            b'+' | b'-' | b'*' | b'$' | b'`' => Self::V2_0,
            _ => Self::V0_0,
        }
    }
}

/// The first character that only 2.0 gives a meaning to.
pub(super) fn sign_of_2_0(source: &Source) -> Option<char> {
    source.text()[source.code_start()..].chars().find(|&character| is_sign_of_2_0(character))
}

pub(super) fn is_sign_of_2_0(character: char) -> bool {
    matches!(character, '"' | '+' | '-' | '*' | '$' | '=' | '`')
}
