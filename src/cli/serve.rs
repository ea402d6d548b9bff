//! `esorun serve`.

use std::io::{self, Write};
use std::net::{Ipv4Addr, TcpListener};

use clap::Args;

use super::failure::Failure;
use super::program::{Loaded, ProgramArgs};
use super::transcode;
use crate::Lang;
use crate::convert::{Input, Target};
use crate::langs::wiwh;
use crate::language::Medium;
use crate::playground::{self, CalledFiles, Playground, ProgramSpec};

const USUAL_PORT: u16 = 8642;

#[derive(Args, Debug)]
pub(super) struct ServeArgs {
    /// The port on 127.0.0.1; 0 takes any that is free [default: 8642, or any if that is taken]
    #[arg(long, value_name = "N")]
    port: Option<u16>,

    #[command(flatten)]
    program: ProgramArgs,
}

pub(super) fn serve(args: &ServeArgs) -> Result<(), Failure> {
    let playground = match args.program.file.is_some() || args.program.source.text.is_some() {
        true => opening_with(args.program.load()?)?,
        false => Playground::new(None, CalledFiles::default()),
    };
    let bind = |port: u16| TcpListener::bind((Ipv4Addr::LOCALHOST, port));
    let listener = args.port.map_or_else(|| bind(USUAL_PORT).or_else(|_| bind(0)), bind);
    let cannot_serve = |error: io::Error| {
        Failure::usage_with_hint(
            format!("cannot serve: {error}"),
            "`--port 0` takes any port that is free",
        )
    };
    let listener = listener.map_err(cannot_serve)?;
    writeln!(
        io::stdout(),
        "The playground is at http://{}/ (Ctrl-C stops it)",
        listener.local_addr().map_err(cannot_serve)?
    )?;
    let Err(error) = playground::serve(listener, playground);
    Err(cannot_serve(error))
}

fn opening_with(loaded: Loaded) -> Result<Playground, Failure> {
    let (lang, link) = (loaded.lang, &loaded.link);
    link.options.check_against(&lang.about()).map_err(|error| Failure::usage(error.to_string()))?;
    let lossy = |bytes: &[u8]| String::from_utf8_lossy(bytes).into_owned();
    let mut spec = ProgramSpec {
        lang: lang.about().name.to_owned(),
        options: link.options.values().clone(),
        source: link.source.text().to_owned(),
        input: lossy(link.input.as_deref().unwrap_or_default()),
        args: link.options.arguments().iter().map(|argument| lossy(argument)).collect(),
    };
    let files = CalledFiles::of(lang, &link.source, &loaded.folder);
    if lang.about().medium == Medium::Video {
        (spec.lang, spec.source) =
            (Lang::new(&wiwh::TEXT).about().name.to_owned(), as_text(loaded)?);
    } else if link.source.stray_byte().is_some() {
        // The page would get only replacement characters, and could not tell that anything was lost.
        loaded.compile()?;
    }
    Ok(Playground::new(Some(spec), files))
}

/// A video's program in the text form, which an editor can hold.
fn as_text(Loaded { link, folder, .. }: Loaded) -> Result<String, Failure> {
    let (video, mut text) = (Input::Wiwh(link.source, &link.options, &folder), Vec::new());
    transcode::translate(video, Target::WiwhIh, "the video's text", &mut text)?;
    Ok(String::from_utf8_lossy(&text).into_owned())
}
