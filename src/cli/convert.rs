//! `esorun convert`.

use std::io::{self, IsTerminal};
use std::path::{Path, PathBuf};

use clap::builder::PossibleValue;
use clap::{Args, ValueEnum};

use super::failure::Failure;
use super::program::{Loaded, ProgramArgs};
use super::transcode::{self, DecompilerArgs, Output};
use crate::convert::{Decompiler, Input, Reading, Target};
use crate::host::{console, signals};
use crate::{Diagnostic, Lang, Options};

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
    let target = args.target(to)?;
    if [from, to].contains(&Format::Bytes) && ![from, to].contains(&Format::Mwot) {
        return Err(Failure::usage_with_hint(
            "bytes convert only to and from MWOT",
            "use `--lang bytes --to mwot` or `--lang mwot --to bytes`",
        ));
    }
    signals::catch();
    let mut output = Output::create(&args.output, false)?;
    let ProgramArgs { file, source } = &args.program;
    let open =
        || transcode::open(source.text.as_deref(), file.as_deref().unwrap_or(Path::new("-")));
    let reading = match from {
        Format::Bytes => Reading::Bytes,
        Format::Mwot => Reading::Mwot(source.encoding),
        _ => Reading::Brainfuck(source.encoding),
    };
    let options = source.given_options();
    match (from, to) {
        (Format::Wiwh | Format::WiwhIh, _) => {
            let Loaded { link, folder, .. } = args.program.load()?;
            output.write_translation(Input::Wiwh(link.source, &link.options, &folder), target)?;
        }
        (Format::Bytes | Format::Mwot, Format::Bytes | Format::Mwot) => {
            if options != Options::default() {
                return Err(Failure::usage(
                    "language options and arguments mean nothing to this conversion",
                ));
            }
            output.write_translation(Input::Bits(open()?, reading), target)?;
        }
        _ => output.write_translation(Input::Program(open()?, reading, &options), target)?,
    }
    if source.options.0 != Options::default() {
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

    fn target(&self, to: Format) -> Result<Target, Failure> {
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
            Format::Mwot => {
                let decompiler = self.decompiler.or(implied).unwrap_or(Decompiler::Prose);
                Target::Mwot(decompiler, self.words.settings())
            }
            Format::Brainfuck => Target::Brainfuck,
            Format::Bytes => Target::Bytes,
            Format::WiwhIh => Target::WiwhIh,
            Format::Wiwh if self.output.as_os_str() == "-" && io::stdout().is_terminal() => {
                return Err(Failure::usage_with_hint(
                    "a video cannot be shown on a terminal",
                    "name a file with `-o`",
                ));
            }
            Format::Wiwh => video_target(&self.output)?,
        })
    }
}

#[cfg(feature = "video")]
fn video_target(path: &Path) -> Result<Target, Failure> {
    crate::video::Container::for_path(path).map(Target::Video).ok_or_else(|| {
        Failure::usage_with_hint(
            "GIF is read but not written",
            "use .mkv, .mp4, .mov, .avi, .webm or .png",
        )
    })
}

#[cfg(not(feature = "video"))]
fn video_target(_: &Path) -> Result<Target, Failure> {
    Err(crate::LoadError::no_video().into())
}
