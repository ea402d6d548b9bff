//! Reads `*.cases.toml`.

use std::fs;
use std::ops::Range;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use toml_edit::{Document, Item, TableLike};

use super::case::{Bytes, Case, Layout, Problem, ProgramText};
use super::discover::Found;
use crate::diagnostic::wording::{alternatives, did_you_mean, quoted};
use crate::source::{encoding, with_unix_line_ends};
use crate::{Diagnostic, Lang, Source};

const KEYS: [&str; 15] = [
    "name",
    "lang",
    "source",
    "file",
    "flags",
    "args",
    "stdin",
    "stdin-file",
    "stdin-hex",
    "stdout",
    "stdout-file",
    "stdout-hex",
    "status",
    "stderr-contains",
    "origin",
];

const STDIN_KEYS: [&str; 3] = ["stdin", "stdin-file", "stdin-hex"];

/// A mistake, and where it is.
type Mistake = (Range<usize>, Diagnostic);

/// Adds a suite's good cases and its problems to what has been found.
pub(super) fn read(path: &Path, found: &mut Found) {
    let decoded = match fs::read(path) {
        Ok(bytes) => encoding::decode(bytes, None),
        Err(error) => {
            return found.problems.push(Problem::new(
                path,
                Diagnostic::error(format!("cannot read {}: {error}", path.display())),
            ));
        }
    };
    let text = with_unix_line_ends(&decoded.text);
    let results = match decoded.stray_byte {
        Some(stray) => {
            let offset = with_unix_line_ends(&decoded.text[..stray.text_offset]).len();
            vec![Err((
                offset..offset,
                Diagnostic::error(stray.to_string()).hint("save the suite as UTF-8"),
            ))]
        }
        None => parse(&text, path),
    };
    let source = Arc::new(Source::new(path.display().to_string(), text));
    for result in results {
        match result {
            Ok(case) => found.cases.push(case),
            Err((range, diagnostic)) => {
                found.problems.push(Problem::in_suite(&source, range, diagnostic))
            }
        }
    }
}

fn parse(text: &str, path: &Path) -> Vec<Result<Case, Mistake>> {
    let document = match Document::parse(text) {
        Ok(document) => document,
        Err(error) => {
            return vec![Err((
                error.span().unwrap_or_default(),
                Diagnostic::error(format!("bad TOML: {}", error.message())),
            ))];
        }
    };
    let root = Fields { table: document.as_table(), start: 0..0, path };
    let mut results: Vec<_> = root.unknown_keys(&["case"]).map(Err).collect();
    let tables: Option<Vec<(&dyn TableLike, _)>> = match document.get("case") {
        Some(Item::ArrayOfTables(tables)) => {
            Some(tables.iter().map(|table| (table as &dyn TableLike, table.span())).collect())
        }
        Some(Item::Value(toml_edit::Value::Array(values))) => values
            .iter()
            .map(|value| Some((value.as_inline_table()? as &dyn TableLike, value.span())))
            .collect(),
        _ => None,
    };
    match tables.filter(|tables| !tables.is_empty()) {
        Some(tables) => {
            for (table, span) in tables {
                let fields = Fields { table, start: span.unwrap_or_default(), path };
                let unknown: Vec<_> = fields.unknown_keys(&KEYS).map(Err).collect();
                results.extend(if unknown.is_empty() { vec![fields.case()] } else { unknown });
            }
        }
        None if results.is_empty() => results
            .push(Err((root.key_range("case"), Diagnostic::error("this suite has no `[[case]]`")))),
        None => {}
    }
    results
}

struct Fields<'a> {
    table: &'a dyn TableLike,
    /// Where to point if a key is missing.
    start: Range<usize>,
    path: &'a Path,
}

impl Fields<'_> {
    fn case(&self) -> Result<Case, Mistake> {
        self.text("origin")?;
        let program = match self.one_of(&["source", "file"])? {
            Some(("source", text)) => ProgramText::Inline(text.to_owned()),
            Some((_, file)) => ProgramText::File(self.beside(file)),
            None => return Err(self.mistake("", "this case has neither `source` nor `file`")),
        };
        let (lang, flags) = (self.text("lang")?, self.texts("flags")?);
        let is_told = matches!(&program, ProgramText::File(file) if Lang::for_path(file).is_some())
            || flags.iter().any(|flag| flag.starts_with("--lang"));
        match lang {
            Some(name) if Lang::named(name).is_none() => {
                let (range, diagnostic) =
                    self.mistake("lang", format!("unknown language {}", quoted(name)));
                return Err((
                    range,
                    diagnostic.hint(format!(
                        "choose {}",
                        alternatives(Lang::all().map(|lang| lang.about().name))
                    )),
                ));
            }
            None if !is_told => return Err(self.mistake("", "this case needs a `lang`")),
            _ => {}
        }
        if let Some((key, _)) = self.one_of(&STDIN_KEYS)?
            && flags.iter().any(|flag| flag.starts_with("--input"))
        {
            return Err(
                self.mistake(key, format!("`{key}` would be ignored, as `flags` gives the input"))
            );
        }
        let status = self
            .table
            .get("status")
            .map(|status| status.as_integer().and_then(|status| u8::try_from(status).ok()));
        Ok(Case {
            path: self.path.to_owned(),
            name: Some(
                self.text("name")?
                    .ok_or_else(|| self.mistake("", "this case has no `name`"))?
                    .to_owned(),
            ),
            program,
            lang: lang.map(String::from),
            flags,
            arguments: self.texts("args")?,
            stdin: self.bytes(STDIN_KEYS)?,
            stdout: self.bytes(["stdout", "stdout-file", "stdout-hex"])?,
            status: status
                .unwrap_or(Some(0))
                .ok_or_else(|| self.mistake("status", "`status` must be a number from 0 to 255"))?
                .into(),
            stderr_contains: self.text("stderr-contains")?.unwrap_or_default().to_owned(),
            layout: Some(self.layout()),
        })
    }

    fn layout(&self) -> Layout {
        let ranges = |key: &str| Some((self.key_range(key), self.table.get(key)?.span()?));
        Layout {
            stdout: ranges("stdout").or_else(|| ranges("stdout-hex")),
            status: ranges("status").map(|(_, value)| value),
            last: self
                .table
                .iter()
                .filter_map(|(key, _)| ranges(key))
                .max_by_key(|(_, value)| value.end)
                .unwrap_or_default(),
        }
    }

    fn unknown_keys(&self, known: &'static [&str]) -> impl Iterator<Item = Mistake> {
        self.table.iter().filter(|(key, _)| !known.contains(key)).map(|(key, _)| {
            let hint = did_you_mean(key, known.iter().copied())
                .unwrap_or_else(|| format!("here a key is {}", alternatives(known.iter())));
            (
                self.key_range(key),
                Diagnostic::error(format!("unknown key {}", quoted(key))).hint(hint),
            )
        })
    }

    fn bytes(&self, keys: [&'static str; 3]) -> Result<Bytes, Mistake> {
        Ok(match self.one_of(&keys)? {
            None => Bytes::Inline(Vec::new()),
            Some((key, text)) if key == keys[0] => Bytes::Inline(text.into()),
            Some((key, file)) if key == keys[1] => Bytes::File(self.beside(file)),
            Some((key, digits)) => {
                let bytes = hex::decode(digits.split_whitespace().collect::<String>());
                Bytes::Inline(bytes.map_err(|_| {
                    self.mistake(key, format!("`{key}` must be pairs of hexadecimal digits"))
                })?)
            }
        })
    }

    /// The one key of these that is there, and its text.
    fn one_of(&self, keys: &[&'static str]) -> Result<Option<(&'static str, &str)>, Mistake> {
        match keys.iter().filter(|key| self.table.contains_key(key)).collect::<Vec<_>>()[..] {
            [] => Ok(None),
            [&key] => Ok(self.text(key)?.map(|text| (key, text))),
            [first, second, ..] => {
                Err(self
                    .mistake(second, format!("a case cannot have both `{first}` and `{second}`")))
            }
        }
    }

    fn text(&self, key: &str) -> Result<Option<&str>, Mistake> {
        self.table
            .get(key)
            .map(|item| {
                item.as_str().ok_or_else(|| self.mistake(key, format!("`{key}` must be a string")))
            })
            .transpose()
    }

    fn texts(&self, key: &str) -> Result<Vec<String>, Mistake> {
        let Some(item) = self.table.get(key) else { return Ok(Vec::new()) };
        let texts = item
            .as_array()
            .and_then(|array| array.iter().map(|value| value.as_str().map(String::from)).collect());
        texts.ok_or_else(|| self.mistake(key, format!("`{key}` must be a list of strings")))
    }

    /// A path relative to the suite, which may have been written on Windows.
    fn beside(&self, file: &str) -> PathBuf {
        let folder = self.path.parent().unwrap_or(Path::new(""));
        Some(folder.join(file))
            .filter(|path| path.exists())
            .unwrap_or_else(|| folder.join(file.replace('\\', "/")))
    }

    fn key_range(&self, key: &str) -> Range<usize> {
        self.table.key(key).and_then(toml_edit::Key::span).unwrap_or(self.start.clone())
    }

    fn mistake(&self, key: &str, message: impl Into<String>) -> Mistake {
        (self.key_range(key), Diagnostic::error(message))
    }
}
