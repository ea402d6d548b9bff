//! `esorun check`.

use std::path::{Path, PathBuf};

use clap::Args;

use super::failure::{Failure, Status};
use super::program::{Loaded, SourceArgs};
use crate::host::console;

#[derive(Args, Debug)]
pub(super) struct CheckArgs {
    /// The programs
    #[arg(value_name = "FILE", conflicts_with = "text")]
    files: Vec<PathBuf>,

    #[command(flatten)]
    source: SourceArgs,
}

/// Checks every file, and ends with the highest status that any of them had.
pub(super) fn check(args: &CheckArgs) -> Result<(), Failure> {
    let files = args
        .files
        .iter()
        .map(|file| Some(file.as_path()))
        .chain(args.files.is_empty().then_some(None));
    let failures = files.filter_map(|file| check_one(&args.source, file).err());
    let worst = failures
        .inspect(|failure| console::say(&failure.message))
        .map(|failure| failure.status)
        .max();
    worst
        .filter(|&status| status != Status::Success)
        .map_or(Ok(()), |status| Err(Failure::silent(status)))
}

fn check_one(source: &SourceArgs, file: Option<&Path>) -> Result<(), Failure> {
    let Loaded { lang, link, folder } = source.load(file)?;
    console::show_report(lang.compile_with(link.source, &link.options, &folder)?.report());
    Ok(())
}
