//! Streaming translation from a file to a file, for `esorun convert` and `mwot` alike.

use std::ffi::OsStr;
use std::fs::File;
use std::io::{self, Cursor, Read, Write};
use std::path::Path;

use clap::Args;

use super::failure::{Failure, Status};
use super::values::{self, OrNone};
use crate::Diagnostic;
use crate::convert::decompile::{MOST_COLUMNS, Settings, Vocabulary};
use crate::convert::reader::{self, Reading};
use crate::convert::sink::{Remarks, Sink, Spelling};
use crate::diagnostic::wording::counted;
use crate::host::output_file::OutputFile;
use crate::host::stdin::Interruptible;
use crate::host::{console, files, signals};
use crate::source::encoding::StrayByte;

#[derive(Args, Debug)]
#[command(next_help_heading = "Writing MWOT")]
pub(super) struct DecompilerArgs {
    /// For basic and guide: the words for 0 and for 1 [default: 'mm n']
    #[arg(long, value_name = "WORDS", allow_hyphen_values = true, value_parser = Vocabulary::parse)]
    pub(super) vocab: Option<Vocabulary>,

    /// For all but guide: the longest line, or `none` for one line [default: 72]
    #[arg(long, value_name = "WIDTH", value_parser = values::positive_or_none)]
    pub(super) width: Option<OrNone>,

    /// For guide: bits in a row [default: 8]
    #[arg(long, value_name = "COLS", value_parser = columns)]
    pub(super) cols: Option<u64>,

    /// For rand and prose: the same seed gives the same words
    #[arg(long, value_name = "N", value_parser = values::count)]
    pub(super) seed: Option<u64>,
}

fn columns(text: &str) -> Result<u64, String> {
    Some(values::positive(text)?)
        .filter(|&columns| columns <= MOST_COLUMNS)
        .ok_or_else(|| format!("the most is {MOST_COLUMNS}"))
}

impl DecompilerArgs {
    pub(super) fn settings(&self) -> Settings {
        let usual = Settings::default();
        Settings {
            vocabulary: self.vocab.clone().unwrap_or(usual.vocabulary),
            width: self.width.map_or(usual.width, |width| width.0),
            columns: self.cols.unwrap_or(usual.columns),
            seed: self.seed,
        }
    }
}

/// A source that is read a piece at a time.
pub(super) struct Input {
    pub(super) name: String,
    pub(super) reader: Box<dyn Read>,
}

impl Input {
    /// The text if there is one, or else the file, which is stdin if it is `-`.
    pub(super) fn open(text: Option<&OsStr>, file: &Path) -> Result<Self, Failure> {
        let (name, reader): (String, Box<dyn Read>) = match text {
            Some(text) => (
                files::TEXT_NAME.to_owned(),
                Box::new(Cursor::new(text.as_encoded_bytes().to_vec())),
            ),
            None if file.as_os_str() == "-" => {
                (files::STDIN_NAME.to_owned(), Box::new(Interruptible::new(io::stdin())))
            }
            None => {
                let name = file.display().to_string();
                let opened = File::open(file).map_err(|error| files::unreadable(&name, &error))?;
                (
                    name,
                    if file.is_file() {
                        Box::new(opened)
                    } else {
                        Box::new(Interruptible::new(opened))
                    },
                )
            }
        };
        Ok(Self { name, reader })
    }

    /// Translates the input to `output`, and returns what was amiss with it.
    pub(super) fn transcode(
        self,
        reading: Reading,
        spelling: Box<dyn Spelling>,
        output: &mut Output,
    ) -> Result<Remarks, Failure> {
        let mut sink = Sink::new(spelling, &mut output.file);
        let result = reader::read(self.reader, reading, &mut sink, signals::interrupt());
        let remarks =
            result.and_then(|()| sink.finish().map_err(reader::Error::Write)).map_err(|error| {
                match error {
                    reader::Error::Read(error) => files::unreadable(&self.name, &error).into(),
                    reader::Error::Write(error) => output.failure(&error),
                    reader::Error::Encoding(stray) => Failure::new(
                        Status::Source,
                        &Diagnostic::error(format!("in {}, {stray}", self.name))
                            .hint(StrayByte::HINT),
                        None,
                    ),
                }
            })?;
        Ok(remarks)
    }
}

pub(super) fn warn_of_padding(remarks: &Remarks) {
    if remarks.padding > 0 {
        let message = format!(
            "the last group is {} short, and is padded with zeros",
            counted(remarks.padding, "word")
        );
        console::show(&Diagnostic::warning(message), None);
    }
}

/// A file that is replaced only once it is finished, or stdout.
pub(super) struct Output {
    name: String,
    pub(super) file: OutputFile,
}

impl Output {
    pub(super) fn create(path: &Path, executable: bool) -> Result<Self, Failure> {
        let name = if path.as_os_str() == "-" {
            "the output".to_owned()
        } else {
            path.display().to_string()
        };
        let file = OutputFile::create(path, executable)
            .map_err(|error| Failure::unwritable(&name, &error))?;
        Ok(Self { name, file })
    }

    pub(super) fn write_with(
        &mut self,
        write: impl FnOnce(&mut dyn Write) -> io::Result<()>,
    ) -> Result<(), Failure> {
        let mut buffered = io::BufWriter::new(&mut self.file);
        let result = write(&mut buffered).and_then(|()| buffered.flush());
        drop(buffered);
        result.map_err(|error| self.failure(&error))
    }

    pub(super) fn commit(self) -> Result<(), Failure> {
        self.file.commit().map_err(|error| Failure::unwritable(&self.name, &error))
    }

    fn failure(&self, error: &io::Error) -> Failure {
        Failure::unwritable(&self.name, error)
    }
}
