//! The way from each form to each other one.

use std::io::{self, Cursor, Read, Write};
use std::sync::Arc;

use super::decompile::{Decompiler, Settings};
use super::reader::{self, Reading};
use super::sink::{self, Sink, Spelling};
use super::{from_wiwh, to_wiwh};
use crate::diagnostic::wording::counted;
use crate::host::{files, signals};
use crate::langs::wiwh::command::Command;
use crate::langs::{brainfuck::Brainfuck, mwot::Mwot, wiwh};
use crate::language::NoFiles;
use crate::program::pipeline;
use crate::source::encoding::StrayByte;
use crate::{
    Cause, CompileError, Context, Diagnostic, Language, LoadError, Loader, Options, Report,
    Severity, Source, tape,
};

/// A program up to this size is compiled before it is streamed, so that its errors can be shown.
const CHECKED_BYTES: u64 = 8 << 20;

const DEFAULT_TAPE_CELLS: u64 = 30_000;

pub(crate) enum Input<'a> {
    /// Bits that are taken as they come, whether or not they make a program.
    Bits(Stream, Reading),
    /// Brainfuck or MWOT, which must be a program under these options.
    Program(Stream, Reading, &'a Options),
    /// WIWH, as text or video.
    Wiwh(Source, &'a Options, &'a dyn Loader),
}

/// A file that is read a piece at a time.
pub(crate) struct Stream {
    pub(crate) name: String,
    pub(crate) reader: Box<dyn Read>,
}

pub(crate) enum Target {
    Bytes,
    Brainfuck,
    Mwot(Decompiler, Settings),
    WiwhIh,
    #[cfg(feature = "video")]
    Video(crate::video::Container),
}

/// What there is to tell the user of a conversion that worked.
#[derive(Default)]
pub(crate) struct Outcome {
    /// The warnings from compiling the input, if it was compiled.
    pub(crate) report: Option<Report>,
    pub(crate) remarks: Vec<Diagnostic>,
}

pub(crate) enum Error {
    /// Mistakes at places in the program.
    Program(Box<CompileError>),
    /// Anything else that is wrong with the input.
    Input(LoadError),
    Write(io::Error),
}

/// Translates `input`, and writes the result to `output`.
pub(crate) fn convert(
    input: Input<'_>,
    target: Target,
    output: &mut dyn Write,
) -> Result<Outcome, Error> {
    let mut outcome = Outcome::default();
    let spelling: Box<dyn Spelling> = match target {
        Target::Bytes => Box::<sink::Bytes>::default(),
        Target::Brainfuck => Box::<sink::Brainfuck>::default(),
        Target::Mwot(decompiler, settings) => decompiler.spelling(settings),
        Target::WiwhIh => {
            to_wiwh::write_text(&outcome.commands_of(input)?, output).map_err(Error::Write)?;
            return Ok(outcome);
        }
        #[cfg(feature = "video")]
        Target::Video(container) => {
            let video = crate::video::render(outcome.commands_of(input)?, container)?;
            outcome.remarks.extend(video.notes());
            io::copy(&mut video.open()?, output).map_err(Error::Write)?;
            return Ok(outcome);
        }
    };
    let sink = Sink::new(spelling, output);
    match input {
        Input::Bits(stream, reading) => _ = outcome.stream_bits(stream, reading, sink)?,
        Input::Program(stream, reading, options) => {
            outcome.stream_program(stream, reading, options, sink)?
        }
        Input::Wiwh(source, options, loader) => {
            let ir = outcome.compile_wiwh(source, options, loader)?;
            outcome.write_as_brainfuck(&ir.tape, sink)?;
        }
    }
    Ok(outcome)
}

impl Outcome {
    fn stream_bits(
        &mut self,
        Stream { name, reader }: Stream,
        reading: Reading,
        mut sink: Sink<'_>,
    ) -> Result<sink::Remarks, Error> {
        reader::read(reader, reading, &mut sink, signals::interrupt()).map_err(
            |error| match error {
                reader::Error::Read(error) => files::unreadable(&name, &error).into(),
                reader::Error::Write(error) => Error::Write(error),
                reader::Error::Encoding(stray) => {
                    LoadError::new(format!("in {name}, {stray}")).hint(StrayByte::HINT).into()
                }
            },
        )?;
        let remarks = sink.finish().map_err(Error::Write)?;
        // A report has said so already, and shown the words.
        if remarks.padding > 0 && self.report.is_none() {
            let missing = counted(remarks.padding, "word");
            self.remarks.push(Diagnostic::warning(format!(
                "the last group is {missing} short, and is padded with zeros"
            )));
        }
        Ok(remarks)
    }

    fn stream_program(
        &mut self,
        Stream { name, mut reader }: Stream,
        reading: Reading,
        options: &Options,
        sink: Sink<'_>,
    ) -> Result<(), Error> {
        let mut head = Vec::new();
        let read = reader.by_ref().take(CHECKED_BYTES).read_to_end(&mut head);
        if (read.map_err(|error| files::unreadable(&name, &error))? as u64) < CHECKED_BYTES {
            self.compile_tape(&name, head.clone(), reading, options)?;
            reader = Box::new(io::empty());
        }
        let whole = Stream { name, reader: Box::new(Cursor::new(head).chain(reader)) };
        self.stream_bits(whole, reading, sink)?.unmatched.map_or(Ok(()), |(bracket, number)| {
            let diagnostic = bracket.unmatched().hint(format!("it is instruction {number}"));
            Err(LoadError { cause: Cause::Source, diagnostic }.into())
        })
    }

    fn write_as_brainfuck(
        &mut self,
        program: &Arc<tape::Program>,
        mut sink: Sink<'_>,
    ) -> Result<(), Error> {
        let translation =
            from_wiwh::translate(program).map_err(|(cause, diagnostic)| {
                match self.report.take() {
                    Some(mut report) => {
                        report.add(Severity::Error, |_| diagnostic);
                        Error::Program(Box::new(CompileError { cause, report, draft: None }))
                    }
                    None => LoadError { cause, diagnostic }.into(),
                }
            })?;
        if translation.longest_move() >= DEFAULT_TAPE_CELLS / 2 {
            let warning = Diagnostic::warning(
                "this program moves too far for brainfuck's usual ring of cells",
            );
            self.remarks.push(warning.hint("run the result with `--tape-size none`"));
        }
        let written = translation.instructions().try_for_each(|each| sink.push_instruction(each));
        written.and_then(|()| sink.finish().map(drop)).map_err(Error::Write)
    }

    fn commands_of(&mut self, input: Input<'_>) -> Result<Vec<Command>, Error> {
        let refusal = |message: &str| Err(LoadError::caused_by(Cause::Usage, message).into());
        match input {
            Input::Bits(..) => refusal("only a program can be written as WIWH"),
            Input::Program(Stream { name, reader }, reading, options) => {
                let program =
                    self.compile_tape(&name, files::read_all(reader, 0, &name)?, reading, options)?;
                match program.config.has_byte_cells() {
                    true => Ok(to_wiwh::commands(&program)),
                    false => refusal("WIWH has only 8-bit cells"),
                }
            }
            Input::Wiwh(source, options, loader) => {
                let commands = self.compile_wiwh(source, options, loader)?.commands();
                if commands.iter().any(|command| matches!(command, Command::Call(_))) {
                    let note =
                        "calls are kept by name, so the called files must be beside the result too";
                    self.remarks.push(Diagnostic::new(Severity::Note, note));
                }
                Ok(commands)
            }
        }
    }

    fn compile_tape(
        &mut self,
        name: &str,
        bytes: Vec<u8>,
        reading: Reading,
        options: &Options,
    ) -> Result<tape::Program, Error> {
        let source = Source::decode(name, bytes, reading.encoding());
        match reading {
            Reading::Mwot(_) => self.compile(&Mwot, source, options, &NoFiles),
            _ => self.compile(&Brainfuck, source, options, &NoFiles),
        }
    }

    fn compile_wiwh(
        &mut self,
        source: Source,
        options: &Options,
        loader: &dyn Loader,
    ) -> Result<wiwh::Ir, Error> {
        match source.frames() {
            Some(_) => self.compile(&wiwh::VIDEO, source, options, loader),
            None => self.compile(&wiwh::TEXT, source, options, loader),
        }
    }

    /// A language's own IR, where the other tools make do with a [`Program`](crate::Program).
    fn compile<L: Language>(
        &mut self,
        language: &L,
        source: Source,
        options: &Options,
        loader: &dyn Loader,
    ) -> Result<L::Ir, Error> {
        let source = Arc::new(source);
        let mut context = Context::new(source.clone(), loader);
        match (pipeline::lower(language, &source, options, &mut context), context.finish()) {
            (Some(ir), (report, None)) => {
                self.report = Some(report);
                Ok(ir)
            }
            (_, (report, cause)) => {
                let cause = cause.unwrap_or(Cause::Source);
                Err(Error::Program(Box::new(CompileError { cause, report, draft: None })))
            }
        }
    }
}

impl From<LoadError> for Error {
    fn from(error: LoadError) -> Self {
        Self::Input(error)
    }
}
