//! What a case asks of a run, read without the command line.

use std::path::PathBuf;

use super::case::{Bytes, Case};
use super::flags::{Flag, is_language_option, split};
use super::values;
use crate::diagnostic::wording::quoted;
use crate::{Engine, Lang, Limits, Options};

/// Unless the case sets `--max-memory`. It is lower than for `esorun run`, as many run at once.
pub(crate) const SUBMISSION_MEMORY: u64 = 256 << 20;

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
        if self.is_submission {
            settings.limits.max_memory = SUBMISSION_MEMORY;
        }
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
