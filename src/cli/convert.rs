//! `esorun convert`.

use std::io::{self, Cursor, Read};
use std::path::{Path, PathBuf};

use clap::builder::PossibleValue;
use clap::{Args, ValueEnum};

use super::failure::{Failure, Status};
use super::program::ProgramArgs;
use super::transcode::{self, DecompilerArgs, Input, Output};
use crate::convert::decompile::Decompiler;
use crate::convert::reader::Reading;
use crate::convert::sink::{self, Sink, Spelling};
use crate::convert::{from_wiwh, to_wiwh};
use crate::diagnostic::wording::quoted;
use crate::host::{console, files, signals};
use crate::langs::wiwh::{self, command::Command};
use crate::video::{self, Container};
use crate::{Diagnostic, Lang, Program, Source, tape};

/// A program up to this size is compiled before it is streamed, so that its errors can be shown.
const CHECKED_BYTES: u64 = 8 << 20;

const DEFAULT_TAPE_CELLS: u64 = 30_000;

#[derive(Args, Debug)]
pub(super) struct ConvertArgs {
    /// What to translate to, where OUT's extension does not tell
    #[arg(long, value_name = "L", ignore_case = true)]
    to: Option<Format>,

    /// The file to write, which may be FILE itself
    #[arg(short, long, value_name = "OUT", default_value = "-")]
    output: PathBuf,

    #[command(flatten)]
    program: ProgramArgs,

    /// How to choose words [default: prose, or whichever --vocab or --cols is for]
    #[arg(
        short = 'D',
        long,
        value_name = "NAME",
        ignore_case = true,
        help_heading = "Writing MWOT"
    )]
    decompiler: Option<Decompiler>,

    #[command(flatten)]
    words: DecompilerArgs,
}

#[derive(ValueEnum, Clone, Copy, Debug, PartialEq, Eq)]
enum Format {
    Brainfuck,
    Mwot,
    WiwhIh,
    Wiwh,
    Bytes,
}

impl ValueEnum for Decompiler {
    fn value_variants<'a>() -> &'a [Self] {
        &[Self::Basic, Self::Guide, Self::Rand, Self::Prose]
    }

    fn to_possible_value(&self) -> Option<PossibleValue> {
        Some(PossibleValue::new(format!("{self:?}").to_lowercase()))
    }
}

pub(super) fn convert(args: &ConvertArgs) -> Result<(), Failure> {
    let (from, to) = (args.source_format()?, args.target_format()?);
    let spelling = args.spelling(to)?;
    if [from, to].contains(&Format::Bytes) && ![from, to].contains(&Format::Mwot) {
        return Err(Failure::usage_with_hint(
            "bytes convert only to and from MWOT",
            "use `--lang bytes --to mwot` or `--lang mwot --to bytes`",
        ));
    }
    signals::catch();
    let mut output = Output::create(&args.output, false)?;
    match (from, spelling) {
        (Format::Wiwh | Format::WiwhIh, Some(spelling)) => {
            unloop(&args.program.load()?.compile()?, spelling, &mut output)?
        }
        (_, Some(spelling)) => stream(args, from, to, spelling, &mut output)?,
        (_, None) => {
            let commands = commands_of(&args.program.load()?.compile()?)?;
            match to {
                Format::Wiwh => film(commands, &args.output, &mut output)?,
                _ => output.write_with(|writer| to_wiwh::write_text(&commands, writer))?,
            }
        }
    }
    if args.program.source.options.0 != crate::Options::default() {
        console::show(
            &Diagnostic::warning(
                "options are no part of a program's text, so the result does not keep them",
            ),
            None,
        );
    }
    output.commit()
}

impl ConvertArgs {
    fn source_format(&self) -> Result<Format, Failure> {
        let ProgramArgs { file, source } = &self.program;
        if source.lang.as_deref().is_some_and(|name| name.eq_ignore_ascii_case("bytes")) {
            return source.require_program(file.as_deref()).map(|()| Format::Bytes);
        }
        let name = source.language(file.as_deref())?.about().name;
        Format::from_str(name, true).map_err(|_| {
            Failure::usage_with_hint(
                format!("{name} cannot be converted"),
                "only brainfuck, mwot, wiwh-ih and wiwh share a machine",
            )
        })
    }

    fn target_format(&self) -> Result<Format, Failure> {
        let by_extension =
            || Format::from_str(Lang::for_path(&self.output)?.about().name, true).ok();
        self.to.or_else(by_extension).ok_or_else(|| {
            Failure::usage_with_hint(
                "cannot tell what to convert to",
                "`--to` takes brainfuck, mwot, wiwh-ih, wiwh or bytes",
            )
        })
    }

    /// How bits are to be written, if the target is made of bits.
    fn spelling(&self, to: Format) -> Result<Option<Box<dyn Spelling>>, Failure> {
        let DecompilerArgs { vocab, width, cols, seed } = &self.words;
        let given = [
            self.decompiler.is_some(),
            vocab.is_some(),
            width.is_some(),
            cols.is_some(),
            seed.is_some(),
        ];
        if to != Format::Mwot && given.contains(&true) {
            return Err(Failure::usage(
                "`--decompiler`, `--vocab`, `--width`, `--cols` and `--seed` are for `--to mwot` only",
            ));
        }
        let implied = cols.map(|_| Decompiler::Guide).or(vocab.as_ref().map(|_| Decompiler::Basic));
        Ok(match to {
            Format::Mwot => Some(
                self.decompiler
                    .or(implied)
                    .unwrap_or(Decompiler::Prose)
                    .spelling(self.words.settings()),
            ),
            Format::Brainfuck => Some(Box::<sink::Brainfuck>::default()),
            Format::Bytes => Some(Box::<sink::Bytes>::default()),
            Format::Wiwh | Format::WiwhIh => None,
        })
    }
}

fn stream(
    args: &ConvertArgs,
    from: Format,
    to: Format,
    spelling: Box<dyn Spelling>,
    output: &mut Output,
) -> Result<(), Failure> {
    let ProgramArgs { file, source } = &args.program;
    let mut input = Input::open(source.text.as_deref(), file.as_deref().unwrap_or(Path::new("-")))?;
    let reading = match from {
        Format::Bytes => Reading::Bytes,
        Format::Mwot => Reading::Mwot(source.encoding),
        _ => Reading::Brainfuck(source.encoding),
    };
    let mut was_checked = false;
    if [from, to].contains(&Format::Brainfuck) {
        let mut head = Vec::new();
        let read = input.reader.by_ref().take(CHECKED_BYTES).read_to_end(&mut head);
        was_checked =
            (read.map_err(|error| files::unreadable(&input.name, &error))? as u64) < CHECKED_BYTES;
        if was_checked {
            let whole = Source::decode(&input.name, head.clone(), source.encoding);
            source.loaded(source.language(file.as_deref())?, crate::Link::new(whole)).compile()?;
        }
        input.reader = if was_checked {
            Box::new(Cursor::new(head))
        } else {
            Box::new(Cursor::new(head).chain(input.reader))
        };
    } else if source.options.0 != crate::Options::default() || !source.arguments.is_empty() {
        return Err(Failure::usage(
            "language options and arguments mean nothing to this conversion",
        ));
    }
    let remarks = input.transcode(reading, spelling, output)?;
    if !was_checked {
        transcode::warn_of_padding(&remarks);
    }
    remarks.unmatched.map_or(Ok(()), |(bracket, number)| {
        Err(Failure::new(
            Status::Source,
            &bracket.unmatched().hint(format!("it is instruction {number}")),
            None,
        ))
    })
}

fn unloop(
    program: &Program,
    spelling: Box<dyn Spelling>,
    output: &mut Output,
) -> Result<(), Failure> {
    let ir = program.ir::<wiwh::Ir>().ok_or_else(|| Failure::usage("this is no WIWH program"))?;
    let translation = from_wiwh::translate(&ir.tape).map_err(|(cause, diagnostic)| {
        Failure::new(cause.into(), &diagnostic, Some(program.sources()))
    })?;
    if translation.longest_move() >= DEFAULT_TAPE_CELLS / 2 {
        let warning =
            Diagnostic::warning("this program moves too far for brainfuck's usual ring of cells");
        console::show(&warning.hint("run the result with `--tape-size none`"), None);
    }
    output.write_with(|writer| {
        let mut sink = Sink::new(spelling, writer);
        translation
            .instructions()
            .try_for_each(|instruction| sink.push_instruction(instruction))?;
        sink.finish().map(drop)
    })
}

fn commands_of(program: &Program) -> Result<Vec<Command>, Failure> {
    if let Some(ir) = program.ir::<wiwh::Ir>() {
        let commands = ir.commands();
        if commands.iter().any(|command| matches!(command, Command::Call(_))) {
            console::note(
                "calls are kept by name, so the called files must be beside the result too",
            );
        }
        return Ok(commands);
    }
    let tape = program.ir::<tape::Program>().filter(|tape| tape.config.has_byte_cells());
    Ok(to_wiwh::commands(tape.ok_or_else(|| Failure::usage("WIWH has only 8-bit cells"))?))
}

fn film(commands: Vec<Command>, path: &Path, output: &mut Output) -> Result<(), Failure> {
    let container = Container::for_path(path).ok_or_else(|| {
        Failure::usage_with_hint(
            "GIF is read but not written",
            "use .mkv, .mp4, .mov, .avi, .webm or .png",
        )
    })?;
    if path.as_os_str() == "-" && io::IsTerminal::is_terminal(&io::stdout()) {
        return Err(Failure::usage_with_hint(
            "a video cannot be shown on a terminal",
            "name a file with `-o`",
        ));
    }
    let rendered = video::render(commands, container)?;
    for (old, new) in &rendered.renamed {
        console::note(format!(
            "the label {} cannot be read from a video, and is {} there",
            quoted(old),
            quoted(new)
        ));
    }
    let mut video = rendered.open()?;
    output.write_with(|writer| io::copy(&mut video, writer).map(drop))
}
