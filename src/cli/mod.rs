//! The two command lines. Each subcommand has a file with its arguments and what it does.

mod check;
mod convert;
mod failure;
mod mwot;
mod program;
mod run;
mod transcode;
mod values;

use std::process::ExitCode;

use clap::{Parser, Subcommand};
pub use mwot::main as mwot;

#[derive(Parser, Debug)]
#[command(
    name = "esorun",
    version,
    args_conflicts_with_subcommands = true,
    args_override_self = true
)]
struct Cli {
    #[command(subcommand)]
    command: Option<Command>,

    #[command(flatten)]
    run: run::RunArgs,
}

#[derive(Subcommand, Debug)]
enum Command {
    /// Run a program (the default)
    Run(run::RunArgs),
    /// Report errors and warnings, without running
    Check(check::CheckArgs),
    /// Translate among brainfuck, MWOT, WIWH-IH, WIWH and bytes
    Convert(convert::ConvertArgs),
}

/// The `esorun` binary.
pub fn esorun() -> ExitCode {
    let cli = Cli::parse();
    failure::conclude(match &cli.command.unwrap_or(Command::Run(cli.run)) {
        Command::Run(args) => run::run(args),
        Command::Check(args) => check::check(args),
        Command::Convert(args) => convert::convert(args),
    })
    .into()
}
