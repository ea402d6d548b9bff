//! The subcommands that describe esorun itself: `langs`, `examples`, `completions` and `man`.

use std::io::{self, IsTerminal, Write};

use clap::Command;
use clap_complete::Shell;
use clap_mangen::Man;

use super::failure::Failure;
use crate::Lang;
use crate::diagnostic::wording::{alternatives, did_you_mean, quoted};
use crate::teach::examples::{self, Example};

pub(super) fn langs() -> Result<(), Failure> {
    let mut output = io::stdout().lock();
    for about in Lang::all().map(Lang::about) {
        let extensions = about.extensions.iter().map(|extension| format!(".{extension}"));
        let options = about.options.iter().map(|option| format!("--{}", option.name));
        let details: Vec<String> = extensions
            .chain(options)
            .chain(about.takes_arguments.then(|| "-- ARG...".to_owned()))
            .collect();
        writeln!(output, "{:10} {}\n{:10} {}", about.name, about.summary, "", details.join(" "))?;
    }
    Ok(())
}

pub(super) fn examples(name: Option<&str>) -> Result<(), Failure> {
    let mut output = io::stdout().lock();
    let Some(name) = name else { return list(&examples::all(), &mut output) };
    match (&examples::matching(name)[..], Lang::named(name)) {
        ([example], _) if !example.is_text() && output.is_terminal() => {
            Err(Failure::usage_with_hint(
                "this example is a video",
                format!(
                    "save it with `> {}`",
                    example.path.file_name().unwrap_or_default().display()
                ),
            ))
        }
        ([example], _) => Ok(output.write_all(example.bytes).and_then(|()| output.flush())?),
        ([], Some(lang)) => list(
            &examples::all().into_iter().filter(|example| example.lang == lang).collect::<Vec<_>>(),
            &mut output,
        ),
        ([], None) => {
            let names: Vec<String> = examples::all().iter().map(Example::name).collect();
            let hint = did_you_mean(name, names.iter().map(String::as_str))
                .unwrap_or_else(|| "`esorun examples` lists them".to_owned());
            Err(Failure::usage_with_hint(format!("there is no example {}", quoted(name)), hint))
        }
        (several, _) => Err(Failure::usage_with_hint(
            format!("several examples are called {}", quoted(name)),
            format!("choose {}", alternatives(several.iter().map(Example::name))),
        )),
    }
}

fn list(examples: &[Example], output: &mut impl Write) -> Result<(), Failure> {
    Ok(examples
        .iter()
        .try_for_each(|example| writeln!(output, "{:22} {}", example.name(), example.summary()))?)
}

pub(super) fn completions(shell: Shell, mut command: Command) -> Result<(), Failure> {
    // The generator panics if a write fails, so it writes to memory.
    let mut script = Vec::new();
    clap_complete::generate(shell, &mut command, "esorun", &mut script);
    Ok(io::stdout().write_all(&script)?)
}

/// One manual page, with a section for each subcommand.
pub(super) fn man(mut command: Command) -> Result<(), Failure> {
    command.build();
    let mut page = Vec::new();
    let top = Man::new(command.clone());
    top.render_title(&mut page)?;
    top.render_name_section(&mut page)?;
    let synopsis = r"[run] [OPTIONS] (FILE | \- | \-e TEXT) [\-\- ARG...]";
    writeln!(page, ".SH SYNOPSIS\n.B esorun\n{synopsis}\n.br\n.B esorun\nCOMMAND [OPTIONS] ...")?;
    top.render_description_section(&mut page)?;
    top.render_options_section(&mut page)?;
    for subcommand in
        command.get_subcommands().filter(|each| !matches!(each.get_name(), "help" | "run"))
    {
        writeln!(
            page,
            ".SH \"ESORUN {}\"\n{}.",
            subcommand.get_name().to_uppercase(),
            subcommand.get_about().unwrap_or_default()
        )?;
        // The options that it shares with `run` are described once, above.
        let is_shared = |argument: &clap::Arg| {
            command.get_arguments().any(|own| {
                own.get_id() == argument.get_id() && own.get_help() == argument.get_help()
            })
        };
        let mut options = Vec::new();
        let own_only = subcommand.clone().mut_args(|argument| {
            if is_shared(&argument) { argument.hide(true) } else { argument.help_heading(None) }
        });
        Man::new(own_only).render_options_section(&mut options)?;
        String::from_utf8_lossy(&options)
            .lines()
            .filter(|line| !line.starts_with(".SH"))
            .try_for_each(|line| writeln!(page, "{line}"))?;
    }
    let extra = command.get_after_help().unwrap_or_default().to_string();
    for section in extra.split("\n\n").filter_map(|section| section.split_once(":\n")) {
        writeln!(
            page,
            ".SH \"{}\"\n.nf\n{}\n.fi",
            section.0.to_uppercase(),
            section.1.replace('-', "\\-")
        )?;
    }
    Ok(io::stdout().write_all(&page)?)
}
