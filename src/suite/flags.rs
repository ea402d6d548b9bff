//! A case's `flags`, which are written as for `esorun run`.

use std::iter;
use std::path::PathBuf;

use super::case::{Bytes, Case};
use super::values;
use crate::diagnostic::wording::quoted;
use crate::{Engine, Lang, Limits, Options};

/// The flags of `esorun run` that take no value.
const SWITCHES: [&str; 2] = ["quiet", "help"];

const SHORT_NAMES: [(&str, &str); 4] =
    [("-l", "lang"), ("-e", "source"), ("-q", "quiet"), ("-h", "help")];

/// One flag: `["--eof", "0"]` and `["--eof=0"]` both have the name `eof` and the value `0`.
pub(crate) struct Flag<'a> {
    /// Empty for a word that is no flag.
    pub(crate) name: &'a str,
    pub(crate) value: Option<&'a str>,
    /// The one or two words that it was written as.
    pub(crate) words: &'a [String],
}

pub(crate) fn split(mut words: &[String]) -> impl Iterator<Item = Flag<'_>> {
    iter::from_fn(move || {
        let (name, attached) = name_and_value(words.first()?);
        let takes_next = attached.is_none() && !name.is_empty() && !SWITCHES.contains(&name);
        let next = words.get(1).filter(|_| takes_next).map(String::as_str);
        let own = words.split_off(..1 + usize::from(next.is_some()))?;
        Some(Flag { name, value: attached.or(next), words: own })
    })
}

fn name_and_value(word: &str) -> (&str, Option<&str>) {
    if let Some(long) = word.strip_prefix("--") {
        return long.split_once('=').map_or((long, None), |(name, value)| (name, Some(value)));
    }
    let short = SHORT_NAMES.into_iter().find_map(|(short, name)| {
        let rest = word.strip_prefix(short)?;
        Some((name, (!rest.is_empty()).then(|| rest.strip_prefix('=').unwrap_or(rest))))
    });
    short.unwrap_or_default()
}

/// The value of a flag. If it is given twice, the later one holds.
pub(crate) fn value_of<'a>(words: &'a [String], name: &str) -> Option<&'a str> {
    split(words).filter(|flag| flag.name == name).last()?.value
}

pub(crate) fn has_option(lang: Lang, name: &str) -> bool {
    lang.about().options.iter().any(|option| option.name == name)
}

pub(crate) fn is_language_option(name: &str) -> bool {
    Lang::all().any(|lang| has_option(lang, name))
}

/// All that a case's flags, arguments and input ask of a run.
#[derive(Debug, Default)]
pub(crate) struct Settings {
    pub(crate) options: Options,
    pub(crate) limits: Limits,
    pub(crate) engine: Engine,
    pub(crate) is_quiet: bool,
    /// `None` if the case gives none.
    pub(crate) input: Option<Bytes>,
}

impl Case {
    /// Reads the flags. It fails on a bad one, and on one that needs the command line.
    pub(crate) fn settings(&self) -> Result<Settings, String> {
        let options = self
            .arguments
            .iter()
            .map(String::as_str)
            .fold(Options::default(), Options::with_argument);
        let mut settings = Settings { options, input: self.stdin.clone(), ..Settings::default() };
        for flag in split(&self.flags) {
            settings
                .apply(&flag)
                .map_err(|why| format!("cannot use {}: {why}", quoted(&flag.words.join(" "))))?;
        }
        Ok(settings)
    }
}

impl Settings {
    fn apply(&mut self, flag: &Flag<'_>) -> Result<(), &'static str> {
        let value = flag.value.ok_or("it needs a value");
        match flag.name {
            "quiet" => self.is_quiet = true,
            "lang" => _ = Lang::named(value?).ok_or("there is no such language")?,
            "input" => self.input = Some(Bytes::Inline(value?.into())),
            "input-file" if value? == "-" => {}
            "input-file" => self.input = Some(Bytes::File(PathBuf::from(value?))),
            "engine" => {
                let (value, mut engines) = (value?, values::ENGINES.into_iter());
                let named = engines.find(|(name, _)| name.eq_ignore_ascii_case(value));
                self.engine = named.ok_or("there is no such engine")?.1;
            }
            "max-steps" => self.limits.max_steps = Some(values::count(value?)?),
            "max-output" => self.limits.max_output = Some(values::size(value?)?),
            "max-memory" => self.limits.max_memory = values::size(value?)?,
            "timeout" => self.limits.timeout = Some(values::seconds(value?)?),
            name if is_language_option(name) => {
                self.options = self.options.clone().with(name, value?);
            }
            _ => return Err("it is not a language's option, a limit or the input"),
        }
        Ok(())
    }
}
