//! The rules for a program that is handed in to an exercise.

use super::case::Case;
use super::flags;
use crate::Lang;
use crate::diagnostic::wording::byte_size;
use crate::source::{document, encoding};

/// Compiling takes many times a source's size in memory, and `--max-memory` does not bound that.
pub(crate) const MAX_BYTES: u64 = 8 << 20;

/// Why a text file fails every case without being run, if it does.
pub(crate) fn refusal(bytes: &[u8]) -> Option<String> {
    if let Some(kind) = document::kind(bytes) {
        Some(format!("it is {kind}, not plain text"))
    } else if bytes.len() as u64 > MAX_BYTES {
        Some(format!("it is over the limit of {} for a submission", byte_size(MAX_BYTES)))
    } else {
        encoding::decode(bytes.to_vec(), None).text.trim().is_empty().then(|| "it is empty".into())
    }
}

impl Case {
    /// This case for a submission in `lang`, without the options that only other languages have.
    pub(crate) fn for_submission(&self, lang: Lang) -> Self {
        let applies = |name: &str| {
            name != "lang" && (flags::has_option(lang, name) || !flags::is_language_option(name))
        };
        let kept = flags::split(&self.flags).filter(|flag| applies(flag.name));
        let flags = kept.flat_map(|flag| flag.words).cloned().collect();
        Self { lang: Some(lang), program: None, flags, is_submission: true, ..self.clone() }
    }
}
