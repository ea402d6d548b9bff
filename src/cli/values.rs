//! Parsers for the values of flags.

use std::time::Duration;

use crate::diagnostic::wording::{alternatives, did_you_mean};
use crate::language::options;
use crate::{Engine, Lang};

pub(super) const ENGINES: [(&str, Engine); 4] =
    [("auto", Engine::Auto), ("step", Engine::Step), ("vm", Engine::Vm), ("jit", Engine::Jit)];

pub(super) fn engine_named(name: String) -> Engine {
    ENGINES.into_iter().find(|(own, _)| own.eq_ignore_ascii_case(&name)).unwrap_or_default().1
}

pub(super) fn language_names() -> impl Iterator<Item = &'static str> {
    Lang::all().map(|lang| lang.about().name)
}

/// A hint for a name that is no language's.
pub(super) fn language_hint(typed: &str) -> String {
    did_you_mean(typed, language_names())
        .unwrap_or_else(|| format!("`--lang` takes {}", alternatives(language_names())))
}

pub(super) fn count(text: &str) -> Result<u64, &'static str> {
    options::count(text).ok_or("expected a whole number, 0 or more")
}

pub(super) fn positive(text: &str) -> Result<u64, &'static str> {
    options::positive(text).ok_or("expected a positive whole number")
}

pub(super) fn positive_or_none(text: &str) -> Result<OrNone, &'static str> {
    options::or_none(options::positive)(text)
        .map(OrNone)
        .ok_or("expected a positive whole number or `none`")
}

/// A value that may be `none`, which is not the same as a flag that is not given.
#[derive(Clone, Copy, Debug)]
pub(super) struct OrNone(pub(super) Option<u64>);

/// Bytes, perhaps with a binary unit: `4096`, `16M`, `1.5GiB`.
pub(super) fn size(text: &str) -> Result<u64, &'static str> {
    let (number, unit) = text.split_at(text.find(char::is_alphabetic).unwrap_or(text.len()));
    let shift = match unit.to_ascii_uppercase().as_str() {
        "" | "B" => Some(0),
        "K" | "KB" | "KIB" => Some(10),
        "M" | "MB" | "MIB" => Some(20),
        "G" | "GB" | "GIB" => Some(30),
        "T" | "TB" | "TIB" => Some(40),
        _ => None,
    };
    let bytes = shift.and_then(|shift| match options::count(number) {
        Some(count) => Some(count.saturating_mul(1 << shift)),
        None => number
            .parse()
            .ok()
            .filter(|count: &f64| *count >= 0.0 && shift > 0)
            .map(|count| (count * (1_u64 << shift) as f64) as u64),
    });
    bytes.ok_or("expected a size such as 4096, 64K, 16M or 2G")
}

pub(super) fn seconds(text: &str) -> Result<Duration, &'static str> {
    match text.parse::<f64>() {
        Ok(seconds) if seconds >= 0.0 => {
            Ok(Duration::try_from_secs_f64(seconds).unwrap_or(Duration::MAX))
        }
        _ => Err("expected a number of seconds, such as 5 or 0.25"),
    }
}
